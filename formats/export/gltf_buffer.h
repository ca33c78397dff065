#pragma once

#include <tiny_gltf.h>

#include <span>
#include <utility>
#include <vector>

// Adding data to a glTF model that keeps all of it in one buffer. Each function returns the index
// by which the model names what was added.
namespace spokecity {

inline constexpr int gltf_float = TINYGLTF_COMPONENT_TYPE_FLOAT;

template <typename Item>
int append_indexed(std::vector<Item>& items, Item item) {
  items.push_back(std::move(item));
  return static_cast<int>(items.size()) - 1;
}

/// `target` is how a graphics card would use the data, or 0.
inline int add_gltf_view(tinygltf::Model& model, std::span<const std::byte> bytes, int target = 0) {
  std::vector<unsigned char>& data = model.buffers[0].data;
  data.resize((data.size() + 3) / 4 * 4);
  tinygltf::BufferView view;
  view.buffer = 0;
  view.byteOffset = data.size();
  view.byteLength = bytes.size();
  view.target = target;
  const auto* first = reinterpret_cast<const unsigned char*>(bytes.data());
  data.insert(data.end(), first, first + bytes.size());
  return append_indexed(model.bufferViews, std::move(view));
}

template <typename Value>
int add_gltf_accessor(tinygltf::Model& model, const std::vector<Value>& values, int component,
                      int type, int target = 0) {
  tinygltf::Accessor accessor;
  accessor.bufferView = add_gltf_view(model, std::as_bytes(std::span(values)), target);
  accessor.componentType = component;
  accessor.type = type;
  accessor.count = values.size();
  return append_indexed(model.accessors, std::move(accessor));
}

}  // namespace spokecity
