#pragma once

#include "world/city.h"

namespace spokecity {

/// Just the objects and neighborhoods that an edit touches, as they were and as they become. One
/// that is added is only in `after`, and one that is deleted only in `before`.
struct CityChange {
  City before;
  City after;

  bool empty() const { return before == after; }
};

/// Every list is in order of id, and stays so.
void apply_change(City& city, const CityChange& change);

/// What turns one city into the other. Their lists are in order of id.
CityChange difference_between(const City& before, const City& after);

/// The objects as they would come back from a file of `city`. Throws InputError, in the reader's
/// own words, for one that it would refuse.
City as_read_back(const City& objects, const City& city);

}  // namespace spokecity
