#include "app/tasks/render/option_table.h"

#include "sim/target_motion.h"

namespace spokecity {
namespace {

OptionSpec render_switch(const std::string& name, const std::string& help) {
  return {name, "", help, "off", {"off", "on"}};
}

OptionSpecs camera_option_table() {
  return {
      {"camera", "pedestrian|overhead|orbit|FILE.csv",
       "Where the camera goes; a file holds poses, a path or a flight", "orbit"},
      {"frames", "N|all",
       "How many (default: 100, or all of a file); all also surveys a whole city"},
      {"rate", "HZ", "Frames a second; not for overhead, whose overlap sets it", "10"},
      {"speed", "M/S", "Of a pedestrian (default 1.4), or overhead or along a path (default 10)"},
      {"center", "E,N",
       "The middle of an orbit or a survey (default: the city's), or where a walk starts (default: "
       "a lively street)"},
      {"altitude", "METRES",
       "Above the ground: eyes (default 1.65), an orbit or a survey (default: clear of the roofs)"},
      {"radius", "METRES", "Of an orbit (default: by the city's size)"},
      {"overlap", "SHARE", "Of each overhead picture with the next, from 0 to 0.95", "0.7"},
      {"side-overlap", "SHARE", "Between a survey's lines (default: as --overlap)"},
      {"pitch", "DEG",
       "The camera's tilt upwards on its mount (default: -90 overhead, -20 on a path or a flight, "
       "6 on foot, else 0)"},
      {"yaw", "DEG", "The camera's turn to the right on its mount", "0"},
      {"mount",
       "fixed|level",
       "For poses or a flight: level takes out their pitch and roll",
       "fixed",
       {"fixed", "level"}},
      {"track", "ID", "Keep this target in the middle of the picture, as a gimbal would"},
      {"size", "WxH", "In pixels", "640x480"},
      {"fov", "DEG", "The field of view from left to right", "70"},
      {"intrinsics", "FX,FY,CX,CY", "In pixels, instead of --fov; pixel centres are whole numbers"},
      {"distortion", "K1,K2,P1,P2[,K3]", "OpenCV's lens coefficients"},
      {"stereo", "METRES", "Add a second camera this far to the right"},
  };
}

OptionSpecs picture_option_table() {
  return {
      {"targets", "FILE.tgt", "Moving targets"},
      {"seed", "N", "Of the targets' motion, the walk, clouds, noise and --randomize",
       std::to_string(default_motion_seed)},
      {"samples", "N", "Colour rays a pixel, for smooth edges; odd counts cost least", "5"},
      render_switch("no-shadows", "Leave out shadows from the sun and the sky"),
      render_switch("no-reflections", "Let glass and water mirror only the sky"),
      {"time-of-day", "HOURS", "Solar time, as 15.5 or 15:30", "15"},
      {"day", "N", "Of the year, which with the latitude sets the sun's path", "110"},
      {"cloud", "SHARE", "Of the sky, from 0 to 1; above 0.5 the sun fades", "0.25"},
      {"visibility", "METRES", "Through haze; a few hundred is fog", "25000"},
      {"randomize",
       "off|once|each-frame",
       "Draw from the seed whichever of --time-of-day, --cloud and --visibility is not given",
       "off",
       {"off", "once", "each-frame"}},
      {"exposure", "STOPS", "Each one doubles the light (default: 0.6 on foot, else 0)"},
      {"noise", "STEPS", "Sensor noise: its standard deviation at mid-grey, of 255", "0"},
  };
}

OptionSpecs output_option_table() {
  return {
      {"image-format", "png|jpg", "Of the colour pictures", "png", {"png", "jpg"}},
      render_switch("normals", "Write surface normals"),
      render_switch("flow", "Write optical flow to the next frame"),
      render_switch("lidar", "Write a spinning lidar's scan with each frame"),
      {"lidar-beams", "N", "One above another", "32"},
      {"lidar-steps", "N", "In one turn", "1024"},
      {"lidar-elevation", "LOW,HIGH", "Of the lowest and the highest beam, in degrees", "-25,15"},
      {"lidar-range", "METRES", "The farthest return", "200"},
      {"formats", "LIST", "Which to write; coco always is", "coco,yolo,mot,colmap,nerf"},
      {"boxes", "LIST", "The classes that COCO and YOLO list; tree and wall may be added",
       "building,sphere,bus,car,pedestrian"},
  };
}

}  // namespace

const OptionSpecs& render_options() {
  static const OptionSpecs specs =
      joined({camera_option_table(), picture_option_table(), output_option_table()});
  return specs;
}

}  // namespace spokecity
