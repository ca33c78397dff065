#pragma once

#include <QColor>
#include <QFile>
#include <QPointF>
#include <QString>
#include <filesystem>

#include "viewer/edit/captions.h"
#include "world/base/color.h"
#include "world/geometry/vectors.h"

// Our values as Qt's, and back.
namespace spokecity {

inline QString qt_text(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline QString qt_path(const std::filesystem::path& path) {
  return QFile::decodeName(path.c_str());
}
inline std::filesystem::path path_of(const QString& text) {
  return QFile::encodeName(text).toStdString();
}

inline QColor qt_color(Color color) {
  return {color.red, color.green, color.blue};
}

inline QPointF qt_point(const Vec2& point) {
  return {point.x(), point.y()};
}
inline Vec2 vector_of(const QPointF& point) {
  return {point.x(), point.y()};
}

/// "block-size" as "Block size".
inline QString caption_of(std::string_view name) {
  return qt_text(caption_text(name));
}

}  // namespace spokecity
