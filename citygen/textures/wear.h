#pragma once

#include "citygen/textures/canvas.h"

// Marks of use and weather. Sizes are in metres.
namespace spokecity::paint {

/// A point anywhere within the patch.
Vec2 point_within(Canvas& canvas, const Patch& patch);

/// A wandering line that sets out along `course`, in radians from the picture's x axis.
void draw_crack(Canvas& canvas, Vec2 from, double course, double length, double width,
                const Ink& color, double opacity);

/// Soft spots within the patch, of up to `size` across and up to `opacity`.
void spatter(Canvas& canvas, const Patch& patch, int count, double size, const Ink& color,
             double opacity);

/// A round iron cover in its frame.
void draw_manhole(Canvas& canvas, const Vec2& center);

/// Road paint that is worn thin in places; `wear` is from 0 to 1.
void draw_worn_paint(Canvas& canvas, const Patch& patch, double wear);

/// Rectangles of up to `size` that were laid again, a little lighter or darker by up to `strength`.
void relay_patches(Canvas& canvas, int count, double size, double strength);

}  // namespace spokecity::paint
