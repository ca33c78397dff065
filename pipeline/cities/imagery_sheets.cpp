#include "pipeline/cities/imagery_sheets.h"

#include <bit>
#include <queue>

#include "formats/pictures/imagery.h"

namespace spokecity {
namespace {

/// Textures repeat, so a sheet reaches this many metres past its ground, and filtering does not
/// bring in its opposite edge.
constexpr double sheet_gutter = 7.5;

constexpr int least_sheet_side = 256;
constexpr int largest_sheet_side = 8192;
constexpr std::size_t most_sheets = 400;

/// The ground of one tile that shows the orthophoto.
struct PicturedGround {
  Mesh* mesh = nullptr;
  ImagerySheet sheet;   ///< Of no pixels while it shows the whole city's image.
  double distance = 0;  ///< From the nearest viewpoint.
  double texel = 0;     ///< In metres, as it is now.
  double fine_enough = 0;
};

double distance_from(const Viewpoints& viewpoints, const Eigen::AlignedBox3d& box,
                     const City& city) {
  if (viewpoints.places.empty()) {
    // As from low over the city, with a slight preference for its middle.
    const Box2 plan(plan_of(box.min()), plan_of(box.max()));
    return 150 + 2 * city.bounds().exteriorDistance(plan) +
           0.02 * (plan.center() - city.center).norm();
  }
  double nearest = HUGE_VAL;
  for (const Vec3& place : viewpoints.places) {
    nearest = std::min(nearest, box.squaredExteriorDistance(place));
  }
  return std::max(std::sqrt(nearest), 1.0);
}

std::vector<PicturedGround> pictured_grounds(std::vector<Meshes>& tiles, const World& world,
                                             const Viewpoints& viewpoints, double whole_texel) {
  std::vector<Mesh*> meshes;
  std::vector<Eigen::AlignedBox3d> boxes;
  std::vector<Box2> areas;
  for (Meshes& tile : tiles) {
    const auto mesh = std::ranges::find(tile, imagery_material, &Mesh::material);
    if (mesh == tile.end()) continue;
    Eigen::AlignedBox3d box;
    for (const Vertex& vertex : mesh->vertices) box.extend(vertex.position.cast<double>());
    meshes.push_back(&*mesh);
    boxes.push_back(box);
    areas.push_back(grown(Box2(plan_of(box.min()), plan_of(box.max())), sheet_gutter));
  }
  const std::vector<double> pixels =
      imagery_pixel_sizes(world.city.imagery, areas, world.city.origin);
  std::vector<PicturedGround> grounds;
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    // Sides are powers of two, and four times the memory is too much for the last tenth.
    const double as_given = 1.12 * pixels[i];
    if (whole_texel <= as_given) continue;
    const double distance = distance_from(viewpoints, boxes[i], world.city);
    grounds.push_back({meshes[i],
                       {areas[i]},
                       distance,
                       whole_texel,
                       std::max(as_given, 0.5 * viewpoints.pixel_angle * distance)});
  }
  return grounds;
}

/// The least size that is finer than the ground is now.
Eigen::Array2i finer_sheet_size(const PicturedGround& ground) {
  const Vec2 metres = ground.sheet.bounds.sizes();
  int longer = least_sheet_side;
  while (metres.maxCoeff() / longer > 0.9 * ground.texel) longer *= 2;
  const auto side = [&](double length) {
    const double pixels = std::ceil(longer * (length / metres.maxCoeff()));
    return static_cast<int>(std::bit_ceil(static_cast<unsigned>(pixels)));
  };
  return {side(metres.x()), side(metres.y())};
}

/// Refines whichever ground has the texels that look largest, until none can be.
void choose_sheet_sizes(std::vector<PicturedGround>& grounds, double texels_left) {
  std::priority_queue<std::pair<double, std::size_t>> coarsest;
  const auto offer = [&](std::size_t i) {
    const PicturedGround& ground = grounds[i];
    if (ground.texel > ground.fine_enough) coarsest.emplace(ground.texel / ground.distance, i);
  };
  for (std::size_t i = 0; i < grounds.size(); ++i) offer(i);
  for (std::size_t sheets = 0; !coarsest.empty();) {
    const std::size_t i = coarsest.top().second;
    coarsest.pop();
    ImagerySheet& sheet = grounds[i].sheet;
    const Eigen::Array2i size = finer_sheet_size(grounds[i]);
    const double more = size.cast<double>().prod() - sheet.size.cast<double>().prod();
    const bool fresh = sheet.size.x() == 0;
    if (size.maxCoeff() > largest_sheet_side || more > texels_left) continue;
    if (fresh && sheets == most_sheets) continue;
    sheets += fresh ? 1 : 0;
    texels_left -= more;
    sheet.size = size;
    grounds[i].texel = sheet.bounds.sizes().maxCoeff() / size.maxCoeff();
    offer(i);
  }
}

void lay_sheet_on(Mesh& mesh, const Box2& bounds, const std::string& material) {
  mesh.material = material;
  for (Vertex& vertex : mesh.vertices) {
    const Vec2 from_corner(vertex.position.x() - bounds.min().x(),
                           bounds.max().y() - vertex.position.y());
    vertex.uv = from_corner.cwiseQuotient(bounds.sizes()).cast<float>();
  }
}

}  // namespace

void add_imagery_sheets(std::vector<Meshes>& tiles, TextureImages& textures, const World& world,
                        const Viewpoints& viewpoints, const Progress& progress,
                        double most_texels) {
  const auto found = textures.find(imagery_material);
  if (found == textures.end()) return;
  const Image& whole = found->second;
  if (std::max(whole.width, whole.height) < largest_imagery_side) return;
  const Vec2 span = world.terrain.bounds().sizes();
  std::vector<PicturedGround> grounds = pictured_grounds(
      tiles, world, viewpoints, std::max(span.x() / whole.width, span.y() / whole.height));
  choose_sheet_sizes(grounds, most_texels);
  std::erase_if(grounds, [](const PicturedGround& ground) { return ground.sheet.size.x() == 0; });

  std::vector<ImagerySheet> sheets(grounds.size());
  std::ranges::transform(grounds, sheets.begin(), &PicturedGround::sheet);
  std::vector<Image> images =
      read_imagery_sheets(world.city.imagery, sheets, world.city.origin, whole, progress);
  for (std::size_t i = 0; i < grounds.size(); ++i) {
    // No texture of a catalogue has a space in its name.
    const std::string material = fmt::format("{} {}", imagery_material, i);
    lay_sheet_on(*grounds[i].mesh, sheets[i].bounds, material);
    textures[material] = std::move(images[i]);
  }
}

}  // namespace spokecity
