#pragma once

#include <osg/Group>
#include <osg/Texture2D>

#include <map>
#include <set>

#include "pipeline/cities/appearance.h"

namespace spokecity {

/// A mip-mapped sRGB texture of a four-channel image.
osg::ref_ptr<osg::Texture2D> texture_of(const Image& image, osg::Texture::WrapMode wrap);

/// One state for each material, shared by all tiles so that drawing is sorted by texture.
class Materials {
 public:
  void add(const TextureImages& images, const TextureCatalogue& catalogue);
  std::set<std::string> names() const;

  /// Gives each geometry in the group the state of the material that it is named after. One whose
  /// image was never added keeps its vertices' colours alone.
  void dress(osg::Group& group);

 private:
  std::map<std::string, osg::ref_ptr<osg::StateSet>> states_;
};

}  // namespace spokecity
