#pragma once

#include <algorithm>
#include <cctype>

#include "world/base/message.h"

namespace spokecity {

/// An option's name or key as a form labels it: "block_size" is "Block size".
inline std::string caption_text(std::string_view name) {
  if (name == "crs") return "CRS";
  std::string caption(name);
  std::ranges::replace_if(caption, [](char letter) { return letter == '_' || letter == '-'; }, ' ');
  if (!caption.empty()) caption[0] = static_cast<char>(std::toupper(caption[0]));
  return caption;
}

/// With its options named as the forms label them.
inline std::string editor_text(const Message& message) {
  return message.text([](std::string_view name) { return "“" + caption_text(name) + "”"; });
}

}  // namespace spokecity
