#pragma once

#include "viewer/edit/view_request.h"

namespace spokecity {

/// Draws the request with no display and writes its screenshot.
void take_screenshot(const ViewRequest& request, Warnings& warnings);

/// As PNG or JPEG, by the file's name.
void write_picture(const Image& image, const std::filesystem::path& file);

}  // namespace spokecity
