#include "formats/gdal/world_frame.h"

#include <cpl_conv.h>

#include "formats/gdal/gdal_access.h"
#include "world/base/input_error.h"

namespace spokecity {

struct WorldFrame::State {
  LatLon origin;
  GdalCrs geographic;
  GdalCrs frame;
  // Each takes milliseconds to make, so it waits until it is wanted.
  GdalTransform frame_from_geographic;
  GdalTransform geographic_from_frame;
};

WorldFrame::WorldFrame(const LatLon& origin) : state_(std::make_unique<State>()) {
  require_within("the origin's latitude", origin.latitude, -90, 90, "degrees");
  require_within("the origin's longitude", origin.longitude, -180, 180, "degrees");
  const GdalScope gdal;
  state_->origin = origin;
  state_->geographic = crs_from_text("WGS84");
  state_->frame = crs_copy(state_->geographic.get());
  OSRSetProjCS(state_->frame.get(), "Spokecity world frame");
  OSRSetTM(state_->frame.get(), origin.latitude, origin.longitude, 1, 0, 0);
  OSRSetLinearUnits(state_->frame.get(), "metre", 1);
}

WorldFrame::~WorldFrame() = default;

std::string WorldFrame::wkt() const {
  const GdalScope gdal;
  char* text = nullptr;
  OSRExportToWkt(state_->frame.get(), &text);
  std::string copy = text;
  CPLFree(text);
  return copy;
}

Vec2 WorldFrame::from_geographic(const LatLon& place) const {
  GdalTransform& transform = state_->frame_from_geographic;
  if (!transform) transform = transform_between(state_->geographic, state_->frame);
  Vec2 point = transform_point(transform, {place.longitude, place.latitude});
  if (point.hasNaN()) {
    throw InputError(
        "{},{} has no place in the world frame at {},{}; give latitude, then longitude",
        place.latitude, place.longitude, state_->origin.latitude, state_->origin.longitude);
  }
  return point;
}

LatLon WorldFrame::to_geographic(const Vec2& point) const {
  GdalTransform& transform = state_->geographic_from_frame;
  if (!transform) transform = transform_between(state_->frame, state_->geographic);
  const Vec2 place = transform_point(transform, point);
  if (place.hasNaN()) {
    throw InputError("{} m east and {} m north is off the Earth; give a point nearer the city",
                     point.x(), point.y());
  }
  return {place.y(), place.x()};
}

}  // namespace spokecity
