#include "viewer/scene/materials.h"

#include "viewer/scene/shaders.h"

namespace spokecity {

osg::ref_ptr<osg::Texture2D> texture_of(const Image& image, osg::Texture::WrapMode wrap) {
  const osg::ref_ptr<osg::Image> pixels = new osg::Image;
  pixels->allocateImage(image.width, image.height, 1, GL_RGBA, GL_UNSIGNED_BYTE);
  std::ranges::copy(image.bytes, pixels->data());
  osg::ref_ptr<osg::Texture2D> texture = new osg::Texture2D(pixels);
  texture->setInternalFormat(GL_SRGB8_ALPHA8);
  texture->setResizeNonPowerOfTwoHint(false);
  texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR_MIPMAP_LINEAR);
  texture->setFilter(osg::Texture::MAG_FILTER, osg::Texture::LINEAR);
  texture->setWrap(osg::Texture::WRAP_S, wrap);
  texture->setWrap(osg::Texture::WRAP_T, wrap);
  return texture;
}

void Materials::add(const TextureImages& images, const TextureCatalogue& catalogue) {
  for (const auto& [name, image] : images) {
    const auto wrap = name == imagery_material ? osg::Texture::CLAMP_TO_EDGE : osg::Texture::REPEAT;
    const osg::ref_ptr<osg::StateSet> state = new osg::StateSet;
    state->setTextureAttribute(material_unit, texture_of(image, wrap));
    state->setDefine("TEXTURED");
    const TextureEntry* entry = catalogue.find(name);
    const bool has_rooms = entry != nullptr && (entry->role == TextureRole::facade ||
                                                entry->role == TextureRole::street);
    set_uniform(*state, "rooms", has_rooms ? osg::Vec2f(entry->bays, entry->floors) : osg::Vec2f());
    states_[name] = state;
  }
}

std::set<std::string> Materials::names() const {
  std::set<std::string> names;
  for (const auto& entry : states_) names.insert(entry.first);
  return names;
}

void Materials::dress(osg::Group& group) {
  for (unsigned i = 0; i < group.getNumChildren(); ++i) {
    osg::Node& geometry = *group.getChild(i);
    if (!geometry.getName().empty()) geometry.setStateSet(states_[geometry.getName()]);
  }
}

}  // namespace spokecity
