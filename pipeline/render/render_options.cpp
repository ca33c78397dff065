#include "pipeline/render/render_options.h"

#include "pipeline/motion/targets.h"
#include "pipeline/simulation/models.h"
#include "sim/flight/flight_options.h"

namespace spokecity {
namespace {

ValueForm<int> frames_form() {
  const auto count = integer_form(Range{1, most_frames});
  return {{"N|all"},
          [parse = count.parse](const Message& name, std::string_view text) {
            return lower_case(trimmed(text)) == "all" ? all_frames : parse(name, text);
          },
          [](int frames) { return frames == all_frames ? "all" : std::to_string(frames); },
          [check = count.check](const Message& name, int frames) {
            if (frames != all_frames) check(name, frames);
          }};
}

ValueForm<double> time_of_day_form() {
  ValueForm<double> form = number_form("HOURS", Range{0, 24, "hours"});
  form.parse = [](const Message& name, std::string_view text) {
    if (const auto parts = parse_numbers(text, ':'); parts && parts->size() <= 2) {
      const double minutes = parts->size() == 2 ? parts->back() : 0;
      const double hour = parts->front() + minutes / 60;
      if (parts->front() >= 0 && minutes >= 0 && minutes < 60 && hour <= 24) return hour;
    }
    throw InputError("{} is \"{}\"; give an hour from 0 to 24, as in 15.5 or 15:30", name, text);
  };
  return form;
}

ValueForm<std::vector<double>> interval_form(const Range& range) {
  auto form = numbers_form("LOW,HIGH", 2, 2);
  form.check = [pair = form.check, range](const Message& name, const std::vector<double>& ends) {
    pair(name, ends);
    require_within(Message("LOW of {}", name), ends[0], range);
    require_within(Message("HIGH of {}", name), ends[1], ends[0], range.most, range.unit);
  };
  return form;
}

OptionTable carrier_table(CameraOptions& camera) {
  return joined({{Option("model", camera.model, model_form(),
                         "A rigid aircraft flies the camera's path, and the dataset gets its IMU "
                         "and GNSS in EuRoC's layout")
                      .only_if([&camera] { return camera.file() != nullptr; },
                               "needs a path to fly; give one as @camera")},
                 all_only_if(
                     {{"wind", camera.wind, place_form(), "The wind's velocity at 10 m, in m/s"},
                      {"gusts", camera.gusts, number_form("M/S", gusts_range),
                       "The gusts' standard deviation"}},
                     [&camera] { return !camera.model.empty(); },
                     "has no effect without @model; leave it out")});
}

OptionTable camera_table(CameraOptions& camera) {
  static constexpr Names<2> mounts{"fixed", "level"};
  const auto routes = choice_or_file_form<BuiltInCamera>(
      "pedestrian|overhead|orbit|stills|FILE.csv", built_in_camera_names);
  const auto of_route = [&camera, text = routes.text](const std::function<bool()>& applies,
                                                      bool aims = false) {
    return [&camera, text, applies, aims](const Option& option) -> std::optional<Objection> {
      const bool tracks = aims && camera.track;
      if (applies() && !tracks) return std::nullopt;
      return Objection{
          Message("{} has no effect with {}; leave it out", option.label(),
                  tracks ? Message("@track") : Message("@camera {}", text(camera.route)))};
    };
  };
  const auto surveys = [&camera] { return camera.is(BuiltInCamera::overhead); };
  const auto orbits = [&camera] { return camera.is(BuiltInCamera::orbit); };
  const auto built_in = [&camera] { return camera.file() == nullptr; };
  const auto stills = [&camera] { return camera.is(BuiltInCamera::stills); };
  const auto placed = of_route([=] { return built_in() && !stills(); });
  const auto aimed = of_route(std::not_fn(stills), true);
  const auto distance = metres_form(Range{0.1, farthest_camera, "m"});
  const auto overlap = number_form("SHARE", Range{0, 0.95});
  const WalkOptions walk;
  return {
      {"camera", camera.route, routes,
       "Where the camera goes; a file holds poses, a path or a flight"},
      {"frames", camera.frames, frames_form(),
       fmt::format("How many (default: {}, or all of a file); all also surveys a whole city",
                   usual_frames)},
      Option("rate", camera.rate, number_form("HZ", sample_rate_range),
             "Frames a second; not for overhead, whose overlap sets it. Stills have 1")
          .usually(number_text(usual_frame_rate))
          .objecting(of_route(std::not_fn(surveys))),
      Option("speed", camera.speed, number_form("M/S", Range{0.01, 1000, "m/s"}),
             fmt::format("Of a pedestrian (default {}), or overhead or along a path (default {})",
                         walk.speed, SurveyOptions{}.speed))
          .objecting(of_route([=] { return !orbits() && !stills(); })),
      Option("center", camera.center, place_form(),
             "The middle of an orbit or a survey (default: the city's), or where a walk starts "
             "(default: a lively street)")
          .objecting(placed),
      Option("altitude", camera.altitude, distance,
             fmt::format("Above the ground: eyes (default {}), an orbit or a survey (default: "
                         "clear of the roofs)",
                         walk.eye_height))
          .objecting(placed),
      Option("radius", camera.radius, distance, "Of an orbit (default: by the city's size)")
          .objecting(of_route(orbits)),
      Option("overlap", camera.overlap, overlap, "Of each overhead picture with the next")
          .objecting(of_route(surveys)),
      Option("side_overlap", camera.side_overlap, overlap,
             "Between a survey's lines (default: the overlap)")
          .objecting(of_route(surveys)),
      Option("pitch", camera.pitch, number_form("DEG", Range{-90, 90, "degrees"}),
             "The camera's tilt upwards on its mount (default: -90 overhead, -20 on a path or a "
             "flight, 6 on foot, else 0)")
          .objecting(aimed),
      Option("yaw", camera.yaw, number_form("DEG", Range{-360, 360, "degrees"}),
             "The camera's turn to the right on its mount")
          .objecting(aimed),
      Option("mount", camera.level_mount, choice_form<bool>(mounts),
             "For poses or a flight: level takes out their pitch and roll")
          .usually("fixed")
          .objecting(of_route(std::not_fn(built_in), true)),
      {"track", camera.track, integer_form({}, "ID"),
       "Keep this target in the middle of the picture, as a gimbal would"},
      Option("altitude_range", camera.altitude_range, interval_form({1, 5000, "m"}),
             "Of stills, above the ground")
          .objecting(of_route(stills)),
      Option("pitch_range", camera.pitch_range, interval_form({-90, -5, "degrees"}),
             "Of stills; -90 is straight down")
          .objecting(of_route(stills))};
}

OptionTable scan_table(ScanOptions& scan, const std::string& prefix) {
  return {
      {prefix + "beams", scan.beams, integer_form(Range{1, 512}), "One above another"},
      {prefix + "steps", scan.steps, integer_form(Range{1, 16'384}), "In one turn"},
      {prefix + "elevation", scan.elevation, interval_form({-90, 90, "degrees"}),
       "Of the lowest and the highest beam, in degrees"},
      {prefix + "range", scan.range, metres_form(Range{0.1, 100'000, "m"}), "The farthest return"},
      {prefix + "noise", scan.noise, metres_form(Range{0, 10, "m"}),
       "The standard deviation of a range"},
      {prefix + "dropout", scan.dropout, number_form("SHARE", Range{0, 1}),
       "Of the returns, which are lost at random"}};
}

OptionTable sensor_table(SensorOptions& sensors) {
  const auto boxes_form = choices_form<BoxedClass>(boxed_class_names);
  const auto formats_form = choices_form<LabelFormat>(label_format_names);
  const auto brief = seconds_form(Range{0, 1, "seconds"});
  return joined(
      {{{"shutter", sensors.shutter, brief,
         "The exposure's time, over which motion blurs; give more samples with it"},
        {"readout", sensors.readout, brief,
         "A rolling shutter's time from the top row to the bottom"},
        {"image_format", sensors.image_format, choice_form<ColorFormat>(color_format_names),
         "Of the colour pictures"},
        Option("jpeg_quality", sensors.jpeg_quality, integer_form(Range{1, 100}),
               "Below 90, colour has half the resolution, as in most cameras")
            .only_if([&sensors] { return sensors.image_format == ColorFormat::jpg; },
                     "has no effect without @image_format jpg"),
        {"normals", sensors.normals, switch_form(), "Write surface normals"},
        {"flow", sensors.flow, switch_form(), "Write optical flow to the next frame"},
        {"backward_flow", sensors.backward_flow, switch_form(),
         "Write optical flow to the frame before"},
        Option("occlusion", sensors.occlusion, switch_form(),
               "Write a mask with each flow, of what the other frame does not show")
            .only_if([&sensors] { return sensors.flow || sensors.backward_flow; },
                     "has no effect without @flow or @backward_flow"),
        {"lidar", sensors.lidar, switch_form(), "Write a spinning lidar's scan with each frame"}},
       all_only_if(
           joined({scan_table(sensors.scan, "lidar_"),
                   {{"lidar_sweep", sensors.lidar_sweep, brief,
                     "The time of one turn, which starts at the frame's"}}}),
           [&sensors] { return sensors.lidar; }, "has no effect without @lidar; leave it out"),
       {Option("formats", sensors.formats, formats_form,
               "Which to write; coco always is. Stills have coco,yolo,obb, and a model adds "
               "tum,kitti,euroc")
            .usually(formats_form.text({usual_formats.begin(), usual_formats.end()})),
        Option("boxes", sensors.boxes, boxes_form,
               "The classes that COCO and YOLO list. The default also has van, truck, motorcycle "
               "and bicycle where there may be any, and for stills only vehicles and people")
            .usually(boxes_form.text({usual_boxes.begin(), usual_boxes.end()})),
        {"min_box", sensors.min_box, integer_form(Range{0, 16'384, "pixels"}, "PIXELS"),
         "Leave out boxes with a shorter side (default: 4 for stills, else none)"},
        {"min_visible", sensors.min_visible, number_form("SHARE", Range{0, 1}),
         "Leave out vehicles and people of which less is seen (default: 0.25 for stills, else "
         "none)"}}});
}

}  // namespace

OptionTable options_of(LensOptions& lens) {
  const auto framed = [&lens] { return lens.model != LensModel::equirectangular; };
  return {{"size", lens.size, pixels_form(16'384, 7680 * 4320), "In pixels"},
          {"lens", lens.model, choice_form<LensModel>(lens_model_names),
           "OpenCV's two models, or a whole panorama. The last two give range as their depth"},
          Option("fov", lens.fov, number_form("DEG", Range{0.5, 360, "degrees"}),
                 "The field of view from left to right; up to 170 for a pinhole")
              .only_if([&lens, framed] { return lens.intrinsics.empty() && framed(); },
                       "has no effect with @intrinsics or a panorama; leave it out"),
          Option("intrinsics", lens.intrinsics, numbers_form("FX,FY,CX,CY", 4, 4),
                 "In pixels, instead of a field of view; pixel centres are whole numbers")
              .only_if(framed, "has no effect on a panorama; leave it out"),
          Option("distortion", lens.distortion, numbers_form("K1,K2,P1,P2[,K3]", 4, 5),
                 "OpenCV's lens coefficients; K1,K2,K3,K4 for a fisheye")
              .only_if(framed, "has no effect on a panorama; leave it out"),
          {"stereo", lens.stereo, metres_form(Range{0.001, 1000, "m"}),
           "Add a second camera this far to the right"}};
}

OptionTable options_of(PictureOptions& picture) {
  const Daylight usual;
  return {
      {"samples", picture.samples, integer_form(Range{1, most_samples}),
       "Colour rays a pixel, for smooth edges; up to 5 they go where needed"},
      {"no_shadows", picture.no_shadows, switch_form(),
       "Leave out shadows from the sun and the sky"},
      {"no_reflections", picture.no_reflections, switch_form(),
       "Let glass and water mirror only the sky"},
      Option("time_of_day", picture.time_of_day, time_of_day_form(), "Solar time, as 15.5 or 15:30")
          .usually(number_text(usual.hour)),
      {"day", picture.day, integer_form(Range{1, 366}),
       "Of the year, which with the latitude sets the sun's path"},
      Option("cloud", picture.cloud, number_form("SHARE", Range{0, 1}),
             "Of the sky; above 0.5 the sun fades")
          .usually(number_text(usual.cloud)),
      Option("visibility", picture.visibility, metres_form(visibility_range),
             "Through haze; a few hundred is fog")
          .usually(number_text(usual.visibility)),
      {"randomize", picture.randomize, choice_form<Randomize>(randomize_names),
       "Draw from the seed whichever of the time of day, the cloud and the visibility is not "
       "given"},
      {"exposure", picture.exposure, number_form("STOPS", Range{-8, 8, "stops"}),
       "Each one doubles the light (default: 0.6 on foot, else 0)"},
      {"auto_exposure", picture.auto_exposure, switch_form(),
       "Expose for mid-grey, as a camera does; any exposure is added"},
      {"blur", picture.response.blur, number_form("SIGMA", Range{0, 10}),
       "The lens's blur: the standard deviation of a Gaussian, in pixels"},
      {"noise", picture.response.noise, number_form("STEPS", Range{0, 64}),
       "Sensor noise: its standard deviation at mid-grey, of 255"},
      {"sharpen", picture.response.sharpen, number_form("AMOUNT", Range{0, 5}),
       "Of an unsharp mask, as a camera applies; 1 doubles fine detail"},
      {"contrast", picture.response.contrast, number_form("SLOPE", Range{0.25, 4}),
       "Of the camera's tone curve at mid-grey"},
      {"vary_response", picture.vary_response, switch_form(),
       "Draw each frame's blur, noise, sharpening and contrast, up to those given"}};
}

OptionTable options_of(ScanOptions& scan) {
  return scan_table(scan, "");
}

LidarOptions lidar_options_of(const ScanOptions& scan) {
  check_values_of(scan);
  return {
      scan.beams, scan.steps,  radians(scan.elevation[0]), radians(scan.elevation[1]), scan.range,
      scan.noise, scan.dropout};
}

OptionTable options_of(RenderOptions& options) {
  return joined(
      {camera_table(options.camera),
       carrier_table(options.camera),
       options_of(options.lens),
       {{"targets", options.target_file, file_form(FileUse::read, "FILE.tgt"), "Moving targets"},
        {"seed", options.seed, unsigned_form(),
         "Of the targets' motion, the walk, clouds, noise and random light"}},
       options_of(options.picture),
       sensor_table(options.sensors)});
}

}  // namespace spokecity
