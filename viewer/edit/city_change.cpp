#include "viewer/edit/city_change.h"

#include <algorithm>

#include "formats/city/city_file.h"
#include "viewer/edit/reader_verdict.h"

namespace spokecity {
namespace {

template <typename List>
auto* with_id(List& list, Id id) {
  const auto found = std::ranges::lower_bound(list, id, {}, &std::ranges::range_value_t<List>::id);
  return found != list.end() && found->id == id ? &*found : nullptr;
}

template <typename Object>
void apply_to_list(std::vector<Object>& list, const std::vector<Object>& before,
                   const std::vector<Object>& after) {
  const auto first_gone = std::ranges::find_if(
      before, [&](const Object& object) { return with_id(after, object.id) == nullptr; });
  if (first_gone != before.end()) {
    const auto gone = [&](const Object& object) {
      return with_id(before, object.id) != nullptr && with_id(after, object.id) == nullptr;
    };
    const auto from = std::ranges::lower_bound(list, first_gone->id, {}, &Object::id);
    list.erase(std::remove_if(from, list.end(), gone), list.end());
  }
  std::vector<Object> added;
  for (const Object& object : after) {
    if (Object* present = with_id(list, object.id)) {
      *present = object;
    } else {
      added.push_back(object);
    }
  }
  if (added.empty()) return;
  const auto first_added = list.insert(list.end(), added.begin(), added.end());
  const auto from =
      std::ranges::lower_bound(list.begin(), first_added, added[0].id, {}, &Object::id);
  std::ranges::inplace_merge(from, first_added, list.end(), {}, &Object::id);
}

template <typename Object>
std::vector<Object> not_among(const std::vector<Object>& list, const std::vector<Object>& others) {
  std::vector<Object> result;
  for (const Object& object : list) {
    const Object* other = with_id(others, object.id);
    if (other == nullptr || *other != object) result.push_back(object);
  }
  return result;
}

}  // namespace

void apply_change(City& city, const CityChange& change) {
  for_each_list_member(
      [&](auto list) { apply_to_list(city.*list, change.before.*list, change.after.*list); });
}

CityChange difference_between(const City& before, const City& after) {
  CityChange change;
  for_each_list_member([&](auto list) {
    change.before.*list = not_among(before.*list, after.*list);
    change.after.*list = not_among(after.*list, before.*list);
  });
  return change;
}

City as_read_back(const City& objects, const City& city) {
  City alone = objects;
  alone.size = city.size;
  alone.center = city.center;
  // Their neighborhoods are not written with them.
  for_each_object_list(alone, [](auto& list) {
    for (auto& object : list) object.neighborhood = 0;
  });
  const City read =
      reader_verdict([&] { return parse_city(city_text(alone, {}, "edit"), "edit").city; });

  City result;
  for_each_list_member([&](auto list) {
    result.*list = read.*list;
    if constexpr (requires { (result.*list)[0].neighborhood; }) {
      for (const auto& object : objects.*list) {
        with_id(result.*list, object.id)->neighborhood = object.neighborhood;
      }
    }
  });
  return result;
}

}  // namespace spokecity
