#pragma once

#include "formats/pictures/raster_colors.h"
#include "world/city.h"

namespace spokecity {

/// An open orthophoto, to be warped into the world frame at `origin`. It is private to this folder,
/// and for one thread at a time, which holds a GdalScope.
class Orthophoto {
 public:
  /// Throws InputError unless it has a place on the Earth.
  Orthophoto(const std::filesystem::path& path, NamedBy named_by, const LatLon& origin);

  /// The number of a band that is marked as alpha and holds something else, or 0.
  int false_alpha_band() const { return view_.false_alpha_band; }

  struct Fineness {
    double pixels_a_metre = 0;  ///< At the area's middle; 0 where the CRS does not reach.
    bool reaches = false;       ///< Whether any of the picture may lie in the area.
  };
  std::vector<Fineness> fineness_in(const std::vector<Box2>& areas) const;

  /// Red, green, blue and alpha.
  Image image_of(const Box2& bounds, const Eigen::Array2i& size, const char* resampling) const;

  /// Gives a dataset of those four bands its place, and fills it.
  void warp_into(const GdalDataset& target, const Box2& bounds, const char* resampling) const;

 private:
  std::string name_;
  std::string frame_;
  GdalDataset source_;
  ColorView view_;
  std::shared_ptr<void> offline_;
  std::shared_ptr<void> offline_by_points_;
};

}  // namespace spokecity
