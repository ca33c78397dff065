#include "viewer/edit/screenshot.h"

#include "formats/files/file_io.h"
#include "formats/pictures/image_encoding.h"
#include "pipeline/cities/appearance.h"
#include "pipeline/motion/targets.h"
#include "viewer/scene/offscreen_view.h"

namespace spokecity {

void take_screenshot(const ViewRequest& request, Warnings& warnings) {
  const ViewSettings& settings = request.settings;
  const World& world = request.world;
  const TextureCatalogue catalogue = load_catalogue(world.city.textures);
  Playback playback{nullptr, request.flight, request.followed};
  if (!request.targets.empty()) {
    playback.motion = start_targets(request.targets, &world, settings.seed, warnings);
  }
  SceneOptions options = still_options();
  options.daylight = settings.daylight;
  options.daylight.latitude = radians(world.city.origin.latitude);
  options.shadows = settings.shadows;

  OffscreenView view(world, catalogue, options);
  playback.furnish(view.scene());
  playback.pose(view.scene(), settings.time.value_or(0));
  view.scene().set_strokes(path_strokes(request.path, playback, settings.camera_mode()));
  view.draw(rig_for(settings, world)
                .viewpoint(settings.size.x(), settings.size.y(),
                           playback.subject_at(settings.time.value_or(0))));
  write_picture(view.color(), settings.screenshot);
}

void write_picture(const Image& image, const std::filesystem::path& file) {
  write_file(file, screenshot_is_png(file) ? encode_png(image) : encode_jpeg(image, 88));
}

}  // namespace spokecity
