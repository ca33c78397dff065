// Reads datasets back as a user's code would: with GDAL's decoders and a JSON parser.
#include <fmt/format.h>
#include <gdal.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <set>
#include <sstream>

#include "formats/city/city_file.h"
#include "planner/obstacles/obstacles.h"
#include "tests/support/shell.h"
#include "tests/support/small_worlds.h"
#include "world/meshing/mesh.h"
#include "world/target.h"

namespace spokecity {
namespace {

using Parsed = nlohmann::json;
using testing::HasSubstr;

constexpr int test_width = 160;
constexpr int test_height = 120;
constexpr int test_pixels = test_width * test_height;

/// Each pixel's bands, the first in the low byte.
std::vector<std::uint32_t> decoded_picture(const std::filesystem::path& path) {
  GDALAllRegister();
  std::vector<std::uint32_t> pixels(test_pixels);
  GDALDatasetH picture = GDALOpen(path.c_str(), GA_ReadOnly);
  EXPECT_EQ(GDALDatasetRasterIO(picture, GF_Read, 0, 0, test_width, test_height, pixels.data(),
                                test_width, test_height, GDT_Byte, GDALGetRasterCount(picture),
                                nullptr, 4, 4 * test_width, 1),
            CE_None);
  GDALClose(picture);
  return pixels;
}

std::vector<float> decoded_npy(const std::string& bytes, const std::string& shape) {
  const std::size_t start = 10 + static_cast<std::uint8_t>(bytes.at(8));
  EXPECT_THAT(bytes.substr(0, start),
              HasSubstr("'<f4', 'fortran_order': False, 'shape': " + shape));
  std::vector<float> values((bytes.size() - start) / 4);
  std::memcpy(values.data(), &bytes[start], 4 * values.size());
  return values;
}

Eigen::MatrixXd matrix_from(const Parsed& rows) {
  Eigen::MatrixXd matrix(rows.size(), rows.size());
  for (int i = 0; i < matrix.size(); ++i) {
    matrix(i / matrix.rows(), i % matrix.rows()) = rows[i / matrix.rows()][i % matrix.rows()];
  }
  return matrix;
}

/// The numbers on each line that is not a comment; words are skipped.
std::vector<std::vector<double>> rows_of_numbers(const std::string& text, char separator) {
  std::vector<std::vector<double>> rows;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('#')) continue;
    rows.emplace_back();
    for (const std::string_view cell : split(line, separator)) {
      if (const auto number = parse_number(cell)) rows.back().push_back(*number);
    }
  }
  return rows;
}

/// The pixels, row by row, of a mask in COCO's compressed form.
std::vector<bool> decoded_coco_mask(const std::string& counts) {
  std::vector<long> runs;
  long value = 0;
  long place = 1;
  for (const char letter : counts) {
    const int code = letter - 48;
    value += code % 32 * place;
    place *= 32;
    if (code >= 32) continue;
    if (code >= 16) value -= place;
    runs.push_back(runs.size() > 2 ? value + runs[runs.size() - 2] : value);
    value = 0;
    place = 1;
  }
  std::vector<bool> mask(test_pixels);
  int at = 0;
  for (std::size_t run = 0; run < runs.size(); ++run) {
    for (long i = 0; i < runs[run]; ++i, ++at) {
      mask.at(at % test_height * test_width + at / test_height) = run % 2 == 1;
    }
  }
  EXPECT_EQ(at, test_pixels);
  return mask;
}

struct RenderedDataset {
  ScratchFolder folder;
  std::vector<Parsed> frames;

  RenderedDataset(const World& world, const std::string& poses, const std::string& flags) {
    write_world(world, folder / "town.cit");
    folder.write("poses.csv", poses);
    folder.write("life.tgt", R"(<targets>
      <target center-east="0" center-north="-20" height="8" radius="5">
        <move-mode type="straight" velocity-east="3" velocity-north="0"/>
      </target>
      <target center-east="50" center-north="50" height="20" radius="3"/>
      <bus east="3" north="-55" altitude="0">
        <move-mode type="straight" velocity-east="-1e-12" velocity-north="4"/>
      </bus>
    </targets>)");
    const ChildOutcome outcome = run_in(
        folder, "spokecity render town.cit -o out --camera poses.csv --size 160x120 " + flags);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    std::istringstream lines(folder.read("out/frames.jsonl"));
    for (std::string line; std::getline(lines, line);) frames.push_back(Parsed::parse(line));
  }

  std::vector<std::uint32_t> picture(const std::string& kind, int index) const {
    return decoded_picture(folder / fmt::format("out/{}/{:06}.png", kind, index));
  }
  std::vector<float> array(const std::string& kind, int index,
                           const std::string& shape = "(120, 160)") const {
    return decoded_npy(folder.read(fmt::format("out/{}/{:06}.npy", kind, index)), shape);
  }
};

RenderedDataset street_dataset(const std::string& flags) {
  return {sampler_world(),
          "time,east,north,up,heading,pitch\n0,-4,-90,112,10,-8\n1,-2,-87,113,14,-9\n",
          "--targets life.tgt " + flags};
}

/// 1,000 m up and kilometres from the origin, on rough ground.
World distant_world() {
  const Vec2 offset(6000, -4000);
  Grid posts = rough_terrain(3, 500, 3).posts();
  posts.corner += offset;
  for (float& height : posts.values) height += 900;
  City city{.size = {400, 400}, .center = offset};
  for (int i = 0; i < 9; ++i) {
    const Vec2 place(i % 3 * 70 - 70, std::floor(i / 3.0) * 70 - 70);
    city.buildings.push_back(box_building(70'000 + i, offset + place, 40, 25, 20 + 9 * i, 0.3 * i));
  }
  city.roads = {{.id = 1, .points = {offset + Vec2(-190, -130), offset + Vec2(190, -110)}}};
  return {city, Terrain(posts)};
}

TEST(Dataset, DepthLandsOnTheCitysOwnGeometryWithin2CmAt500M) {
  const World world = distant_world();
  const RenderedDataset dataset(world,
                                "east,north,up,heading,pitch,roll\n5750,-4300,1320,40,-38,12\n",
                                "--intrinsics 300,310,83.2,57.9 --stereo 2 --samples 2");
  const Obstacles solids(world);
  for (const std::string side : {"", "right/"}) {
    const Parsed& frame = dataset.frames.at(0);
    const Eigen::Isometry3d camera(Eigen::Matrix4d(
        matrix_from(frame[side.empty() ? "world_from_camera" : "world_from_right_camera"])));
    const Eigen::Matrix3d rays = matrix_from(frame["K"]).inverse();
    const std::vector<float> depth = dataset.array(side + "depth", 0);
    const std::vector<std::uint32_t> instance = dataset.picture(side + "instance", 0);
    std::set<Id> seen;
    int checked = 0;
    int astray = 0;
    for (int pixel = 0; pixel < test_pixels; pixel += 3) {
      const std::div_t place = std::div(pixel, test_width);
      const Vec3 point = camera * (rays * Vec3(place.rem, place.quot, 1) * depth[pixel]);
      const Vec3 ahead = (point - camera.translation()).normalized();
      // Coordinates are floats, so a ray within a millimetre of an outline may fall either way.
      const auto lands = [&](const Vec3& aside) {
        const auto met = solids.first_collision(camera.translation(), point + aside + ahead);
        return met && (met->point - point).norm() < 0.02 && met->obstacle.id == instance[pixel];
      };
      const Vec3 right = camera.linear().col(0) * 0.001;
      const Vec3 down = camera.linear().col(1) * 0.001;
      ++checked;
      seen.insert(instance[pixel]);
      astray +=
          lands({0, 0, 0}) || lands(right) || lands(-right) || lands(down) || lands(-down) ? 0 : 1;
    }
    EXPECT_EQ(astray, 0) << "of " << checked;
    EXPECT_EQ(seen.size(), 10U);
    EXPECT_NEAR(depth[test_pixels / 2], 500, 60);
  }
}

TEST(Dataset, FlowCarriesInstancesOntoTheNextFrame) {
  const RenderedDataset dataset = street_dataset("--flow --normals --distortion -0.1,0.02,0,0");
  const std::vector<float> flow = dataset.array("flow", 0, "(120, 160, 2)");
  const std::vector<std::uint32_t> first = dataset.picture("instance", 0);
  const std::vector<std::uint32_t> second = dataset.picture("instance", 1);
  struct Tally {
    double pixels = 0;
    double carried = 0;
    double unmoved = 0;
  };
  std::map<Id, Tally> tallies;
  for (int pixel = 0; pixel < test_pixels; ++pixel) {
    const std::div_t place = std::div(pixel, test_width);
    const long x = std::lround(place.rem + flow[2 * pixel]);
    const long y = std::lround(place.quot + flow[2 * pixel + 1]);
    if (x < 0 || x >= test_width || y < 0 || y >= test_height) continue;
    Tally& tally = tallies[first[pixel]];
    ++tally.pixels;
    tally.carried += second[y * test_width + x] == first[pixel] ? 1 : 0;
    tally.unmoved += second[pixel] == first[pixel] ? 1 : 0;
  }
  for (const Id id : {Id{1}, Id{4}, target_instance(0), target_instance(2)}) {
    const Tally& tally = tallies[id];
    EXPECT_GT(tally.carried, 0.88 * tally.pixels) << id;
    EXPECT_GT(tally.carried, tally.unmoved) << id;
  }
  EXPECT_EQ(dataset.array("normals", 1, "(120, 160, 3)").size(), 3U * test_pixels);
  EXPECT_FALSE(std::filesystem::exists(dataset.folder / "out/flow/000001.npy"));
}

TEST(Dataset, BoxesAndMasksAreThoseOfTheInstanceImageInEveryFormat) {
  const RenderedDataset dataset = street_dataset("");
  const Parsed coco = Parsed::parse(dataset.folder.read("out/coco.json"));
  EXPECT_EQ(coco["images"][1]["file_name"], "rgb/000001.png");
  const std::vector<std::uint32_t> instance = dataset.picture("instance", 1);
  const std::vector<std::uint32_t> semantic = dataset.picture("semantic", 1);
  const auto yolo = rows_of_numbers(dataset.folder.read("out/yolo/labels/000001.txt"), ' ');
  std::vector<Id> listed;
  for (const Parsed& object : coco["annotations"]) {
    if (object["image_id"] != 1) continue;
    const std::vector<bool> mask = decoded_coco_mask(object["segmentation"]["counts"]);
    const Id id = object["instance"];
    Eigen::AlignedBox2i box;
    for (int pixel = 0; pixel < test_pixels; ++pixel) {
      ASSERT_EQ(mask[pixel], instance[pixel] == id);
      if (!mask[pixel]) continue;
      ASSERT_EQ(object["category_id"], semantic[pixel]);
      box.extend(Eigen::Vector2i(pixel % test_width, pixel / test_width));
    }
    EXPECT_EQ(object["area"], std::ranges::count(instance, id));
    const Eigen::Vector2i size = box.sizes().array() + 1;
    EXPECT_EQ(object["bbox"], Parsed({box.min().x(), box.min().y(), size.x(), size.y()}));
    const std::vector<double>& row = yolo.at(listed.size());
    EXPECT_EQ(coco["categories"][static_cast<int>(row[0])]["id"], object["category_id"]);
    EXPECT_NEAR((row[1] - row[3] / 2) * test_width, box.min().x(), 1e-3);
    EXPECT_NEAR((row[2] + row[4] / 2) * test_height, box.max().y() + 1, 1e-3);
    if (id > greatest_id) {
      EXPECT_EQ(dataset.frames[1]["targets"][id - target_instance(0)]["visible_box"],
                object["bbox"]);
    }
    listed.push_back(id);
  }
  EXPECT_THAT(listed, testing::IsSupersetOf({Id{1}, target_instance(0), target_instance(2)}));
  EXPECT_EQ(yolo.size(), listed.size());

  // The second sphere is inside a building.
  const Parsed& hidden = dataset.frames[1]["targets"][1];
  EXPECT_TRUE(hidden["visible_box"].is_null() && hidden["full_box"].is_array());
  EXPECT_EQ(hidden["visible_fraction"], 0);
  EXPECT_THAT(listed, testing::Not(testing::Contains(target_instance(1))));

  const auto mot = rows_of_numbers(dataset.folder.read("out/mot/gt/gt.txt"), ',');
  ASSERT_EQ(mot.size(), 4U);
  const std::vector<double> full = dataset.frames[1]["targets"][0]["full_box"];
  EXPECT_THAT(mot[2],
              testing::ElementsAre(2, 1, full[0] + 1, full[1] + 1, full[2], full[3], 1, 5, 1));
  EXPECT_EQ(dataset.folder.read("out/mot/img1/000002.png"),
            dataset.folder.read("out/rgb/000001.png"));
  EXPECT_EQ(dataset.frames[1]["targets"][0]["position"][0], 3);
  EXPECT_EQ(dataset.frames[1]["targets"][2]["heading"], 0) << "a hair west of north is not 360";
}

TEST(Dataset, ColmapAndNerfCamerasSeePointsWhereTheImagesDo) {
  const RenderedDataset dataset = street_dataset("--intrinsics 120,125,77,62");
  const std::vector<double> lens =
      rows_of_numbers(dataset.folder.read("out/colmap/cameras.txt"), ' ')[0];
  EXPECT_THAT(lens, testing::ElementsAre(1, 160, 120, 120, 125, 77.5, 62.5));
  const auto images = rows_of_numbers(dataset.folder.read("out/colmap/images.txt"), ' ');
  const auto points = rows_of_numbers(dataset.folder.read("out/colmap/points3D.txt"), ' ');
  const Parsed nerf = Parsed::parse(dataset.folder.read("out/transforms.json"));
  ASSERT_GT(points.size(), 400U);
  for (const std::vector<double>& row : points) {
    const Vec3 point(&row[1]);
    const auto image = static_cast<std::size_t>(row[8]) - 1;
    const std::vector<double>& pose = images.at(2 * image);
    const double* observed = &images.at(2 * image + 1).at(3 * static_cast<std::size_t>(row[9]));
    ASSERT_EQ(observed[2], row[0]);
    const Vec3 seen =
        Eigen::Quaterniond(pose[1], pose[2], pose[3], pose[4]) * point + Vec3(&pose[5]);
    EXPECT_NEAR(lens[3] * seen.x() / seen.z() + lens[5], observed[0], 0.01);
    EXPECT_NEAR(lens[4] * seen.y() / seen.z() + lens[6], observed[1], 0.01);

    // NeRF's ray through a pixel is (x, -y, -1).
    const Eigen::Matrix4d nerf_pose = matrix_from(nerf["frames"][image]["transform_matrix"]);
    const Vec3 ray((observed[0] - nerf["cx"].get<double>()) / nerf["fl_x"].get<double>(),
                   -(observed[1] - nerf["cy"].get<double>()) / nerf["fl_y"].get<double>(), -1);
    EXPECT_LT(((nerf_pose * (ray * seen.z()).homogeneous()).head<3>() - point).norm(), 0.01);
  }
}

TEST(Dataset, AGimbalKeepsItsTargetInTheMiddleAndTheLidarSeesIt) {
  const RenderedDataset dataset = street_dataset("--track 1 --lidar --image-format jpg");
  for (const int index : {0, 1}) {
    const std::vector<double> box = dataset.frames[index]["targets"][0]["visible_box"];
    EXPECT_NEAR(box[0] + box[2] / 2, test_width / 2.0, 0.5);
    EXPECT_NEAR(box[1] + box[3] / 2, test_height / 2.0, 0.5);
  }
  EXPECT_GT(decoded_picture(dataset.folder / "out/rgb/000001.jpg")[0], 0U);

  const std::string ply = dataset.folder.read("out/lidar/000000.ply");
  const std::size_t start = ply.find("end_header\n") + 11;
  constexpr std::size_t point_size = 23;
  EXPECT_THAT(ply,
              HasSubstr(fmt::format("element vertex {}\n", (ply.size() - start) / point_size)));
  const Eigen::Matrix4d lidar = matrix_from(dataset.frames[0]["world_from_lidar"]);
  const std::vector<double> center = dataset.frames[0]["targets"][0]["center"];
  int on_sphere = 0;
  for (std::size_t at = start; at < ply.size(); at += point_size) {
    Eigen::Vector3f local;
    Id id = 0;
    std::memcpy(local.data(), &ply[at], 12);
    std::memcpy(&id, &ply[at + 19], 4);
    if (id != target_instance(0)) continue;
    ++on_sphere;
    EXPECT_GT(local.x(), 60);
    const Vec3 point = (lidar * local.cast<double>().homogeneous()).head<3>();
    EXPECT_NEAR((point - Vec3(center.data())).norm(), 5, 0.1);
  }
  EXPECT_GT(on_sphere, 50);
}

}  // namespace
}  // namespace spokecity
