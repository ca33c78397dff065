#include "pipeline/render/render_options.h"

#include "pipeline/motion/targets.h"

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

OptionTable camera_table(CameraOptions& camera) {
  static constexpr Names<2> mounts{"fixed", "level"};
  const auto routes = choice_or_file_form<BuiltInCamera>("pedestrian|overhead|orbit|FILE.csv",
                                                         built_in_camera_names);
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
  const auto aimed = of_route([] { return true; }, true);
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
             "Frames a second; not for overhead, whose overlap sets it")
          .usually(number_text(usual_frame_rate))
          .objecting(of_route(std::not_fn(surveys))),
      Option("speed", camera.speed, number_form("M/S", Range{0.01, 1000, "m/s"}),
             fmt::format("Of a pedestrian (default {}), or overhead or along a path (default {})",
                         walk.speed, SurveyOptions{}.speed))
          .objecting(of_route(std::not_fn(orbits))),
      Option("center", camera.center, place_form(),
             "The middle of an orbit or a survey (default: the city's), or where a walk starts "
             "(default: a lively street)")
          .objecting(of_route(built_in)),
      Option("altitude", camera.altitude, distance,
             fmt::format("Above the ground: eyes (default {}), an orbit or a survey (default: "
                         "clear of the roofs)",
                         walk.eye_height))
          .objecting(of_route(built_in)),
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
       "Keep this target in the middle of the picture, as a gimbal would"}};
}

ValueForm<std::vector<double>> elevations_form() {
  auto form = numbers_form("LOW,HIGH", 2, 2);
  form.check = [pair = form.check](const Message& name, const std::vector<double>& elevations) {
    pair(name, elevations);
    require_within(Message("LOW of {}", name), elevations[0], -90, 90, "degrees");
    require_within(Message("HIGH of {}", name), elevations[1], elevations[0], 90, "degrees");
  };
  return form;
}

OptionTable scan_table(ScanOptions& scan, const std::string& prefix) {
  return {
      {prefix + "beams", scan.beams, integer_form(Range{1, 512}), "One above another"},
      {prefix + "steps", scan.steps, integer_form(Range{1, 16'384}), "In one turn"},
      {prefix + "elevation", scan.elevation, elevations_form(),
       "Of the lowest and the highest beam, in degrees"},
      {prefix + "range", scan.range, metres_form(Range{0.1, 100'000, "m"}), "The farthest return"}};
}

OptionTable sensor_table(SensorOptions& sensors) {
  const auto boxes_form = choices_form<BoxedClass>(boxed_class_names);
  return joined(
      {{{"image_format", sensors.image_format, choice_form<ColorFormat>(color_format_names),
         "Of the colour pictures"},
        {"normals", sensors.normals, switch_form(), "Write surface normals"},
        {"flow", sensors.flow, switch_form(), "Write optical flow to the next frame"},
        {"lidar", sensors.lidar, switch_form(), "Write a spinning lidar's scan with each frame"}},
       all_only_if(
           scan_table(sensors.scan, "lidar_"), [&sensors] { return sensors.lidar; },
           "has no effect without @lidar; leave it out"),
       {{"formats", sensors.formats, choices_form<LabelFormat>(label_format_names),
         "Which to write; coco always is"},
        Option("boxes", sensors.boxes, boxes_form,
               "The classes that COCO and YOLO list. The default also has van, truck, motorcycle "
               "and bicycle where there may be any")
            .usually(boxes_form.text({usual_boxes.begin(), usual_boxes.end()}))}});
}

}  // namespace

OptionTable options_of(LensOptions& lens) {
  return {{"size", lens.size, pixels_form(16'384, 7680 * 4320), "In pixels"},
          Option("fov", lens.fov, number_form("DEG", Range{0.5, 170, "degrees"}),
                 "The field of view from left to right")
              .only_if([&lens] { return lens.intrinsics.empty(); },
                       "has no effect with @intrinsics; leave it out"),
          {"intrinsics", lens.intrinsics, numbers_form("FX,FY,CX,CY", 4, 4),
           "In pixels, instead of a field of view; pixel centres are whole numbers"},
          {"distortion", lens.distortion, numbers_form("K1,K2,P1,P2[,K3]", 4, 5),
           "OpenCV's lens coefficients"},
          {"stereo", lens.stereo, metres_form(Range{0.001, 1000, "m"}),
           "Add a second camera this far to the right"}};
}

OptionTable options_of(PictureOptions& picture) {
  const Daylight usual;
  return {
      {"samples", picture.samples, integer_form(Range{1, most_samples}),
       "Colour rays a pixel, for smooth edges; odd counts cost least"},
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
      {"noise", picture.noise, number_form("STEPS", Range{0, 64}),
       "Sensor noise: its standard deviation at mid-grey, of 255"}};
}

OptionTable options_of(ScanOptions& scan) {
  return scan_table(scan, "");
}

LidarOptions lidar_options_of(const ScanOptions& scan) {
  check_values_of(scan);
  return {scan.beams, scan.steps, radians(scan.elevation[0]), radians(scan.elevation[1]),
          scan.range};
}

OptionTable options_of(RenderOptions& options) {
  return joined(
      {camera_table(options.camera),
       options_of(options.lens),
       {{"targets", options.target_file, file_form(FileUse::read, "FILE.tgt"), "Moving targets"},
        {"seed", options.seed, unsigned_form(),
         "Of the targets' motion, the walk, clouds, noise and random light"}},
       options_of(options.picture),
       sensor_table(options.sensors)});
}

}  // namespace spokecity
