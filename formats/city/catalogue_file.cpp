#include "formats/city/catalogue_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "formats/files/file_io.h"
#include "formats/files/text_file.h"
#include "world/base/input_error.h"

namespace spokecity {

std::string_view built_in_catalogue_text();

namespace {

constexpr std::uintmax_t most_catalogue_bytes = 1 << 20;
constexpr std::size_t most_catalogue_entries = 4096;
constexpr std::size_t longest_texture_name = 100;
constexpr std::string_view catalogue_blanks = " \t";
constexpr Names<4> catalogue_keys{"name", "role", "bays", "floors"};
constexpr Names<5> image_endings{".png", ".jpg", ".jpeg", ".tif", ".tiff"};
constexpr double highest_suited_height = 100'000;

/// A line cut into its parts, with none of them checked yet.
struct CatalogueLine {
  std::string image;
  std::vector<double> numbers;
  std::map<std::string_view, std::string_view> options;
};

/// Takes the image off the front of `rest`. Without quotes it runs to the first word with an
/// image's ending, so a path may hold spaces.
std::string take_image(std::string_view& rest) {
  const std::string_view line = rest;
  if (line.starts_with('"')) {
    const std::size_t close = line.find('"', 1);
    if (close == std::string_view::npos)
      throw InputError("the quote before the image never closes");
    rest.remove_prefix(close + 1);
    return std::string(line.substr(1, close - 1));
  }
  const std::string lower = lower_case(line);
  for (std::size_t end = 0; end < line.size();) {
    end = std::min(line.find_first_of(catalogue_blanks, end + 1), line.size());
    const std::string_view front = std::string_view(lower).substr(0, end);
    const auto ends_front = [&](std::string_view ending) { return front.ends_with(ending); };
    if (line.starts_with(painted_prefix) || std::ranges::any_of(image_endings, ends_front)) {
      rest.remove_prefix(end);
      return std::string(line.substr(0, end));
    }
  }
  throw InputError(
      "\"{}\" does not start with an image; write a file that ends in {}, then the lowest and "
      "highest building that it suits, then its width and height, as in: shop.jpg 5 20 12 9",
      line.substr(0, 80), list_of_choices(image_endings));
}

CatalogueLine cut_catalogue_line(std::string_view rest) {
  CatalogueLine line{.image = take_image(rest)};
  while (!(rest = trimmed(rest)).empty() && !rest.starts_with('#')) {
    const std::string_view word = rest.substr(0, rest.find_first_of(catalogue_blanks));
    rest.remove_prefix(word.size());
    const std::size_t equals = word.find('=');
    if (equals == std::string_view::npos) {
      const auto number = parse_number(word);
      if (!number) throw InputError("\"{}\" is not a number; {}", word, number_advice(word));
      line.numbers.push_back(*number);
      continue;
    }
    const auto key = find_name(word.substr(0, equals), catalogue_keys);
    if (!key) {
      throw InputError("\"{}\" is not an option; use {}", word, list_of_choices(catalogue_keys));
    }
    if (!line.options.emplace(catalogue_keys[*key], word.substr(equals + 1)).second) {
      throw InputError("{}= is given twice; keep one", catalogue_keys[*key]);
    }
  }
  return line;
}

bool is_texture_name_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
         (letter >= '0' && letter <= '9') || letter == '-' || letter == '_';
}

/// Exports name files after textures, so a name holds nothing that a file system minds.
std::string texture_name_of(const CatalogueLine& line) {
  std::string name;
  if (line.options.contains("name")) {
    name = line.options.at("name");
  } else if (line.image.starts_with(painted_prefix)) {
    name = line.image.substr(painted_prefix.size());
  } else {
    for (const char letter : std::filesystem::path(line.image).stem().string()) {
      const auto byte = static_cast<unsigned char>(letter);
      if (byte >= 0x80) {
        name += fmt::format("{:02x}", byte);
      } else {
        name += is_texture_name_letter(letter) ? letter : '-';
      }
    }
    name.erase(0, name.find_first_not_of('-'));
  }
  if (name.empty() || name.size() > longest_texture_name || name.starts_with('-') ||
      !std::ranges::all_of(name, is_texture_name_letter) || name == imagery_material) {
    throw InputError(
        "\"{}\" cannot name a texture; give name= up to {} letters, digits, - and _, not starting "
        "with - and other than \"{}\"",
        name, longest_texture_name, imagery_material);
  }
  return name;
}

TextureRole texture_role_of(const CatalogueLine& line, const std::string& name,
                            const TextureEntry* model) {
  if (line.options.contains("role")) {
    const auto role = find_name(line.options.at("role"), texture_role_names);
    if (role) return static_cast<TextureRole>(*role);
    throw InputError("role={} is not known; use {}", line.options.at("role"),
                     list_of_choices(texture_role_names));
  }
  if (model != nullptr) return model->role;
  if (name.ends_with("-street")) return TextureRole::street;
  return name.ends_with("-blank") ? TextureRole::other : TextureRole::facade;
}

int texture_cells_of(const CatalogueLine& line, std::string_view key, int otherwise) {
  if (!line.options.contains(key)) return otherwise;
  const auto count = parse_whole_number(line.options.at(key));
  if (count && *count >= 1 && *count <= 1000) return static_cast<int>(*count);
  throw InputError("{}={} must be a whole number from 1 to 1000", key, line.options.at(key));
}

void set_texture_sizes(const CatalogueLine& line, const TextureEntry* model, TextureEntry& entry) {
  const std::vector<double>& numbers = line.numbers;
  const bool needs_range = entry.role == TextureRole::facade && model == nullptr;
  if (numbers.size() != 4 && (numbers.size() != 2 || needs_range)) {
    throw InputError(
        "{} is followed by {} number{}; give four, in metres: the lowest and highest building that "
        "it suits, then its width and height",
        line.image, numbers.size(), numbers.size() == 1 ? "" : "s");
  }
  entry.min_height = model != nullptr ? model->min_height : 0;
  entry.max_height = model != nullptr ? model->max_height : highest_suited_height;
  if (numbers.size() == 4) {
    entry.min_height = numbers[0];
    entry.max_height = numbers[1];
  }
  entry.width = numbers[numbers.size() - 2];
  entry.height = numbers.back();
  require_within("the lowest height", entry.min_height, 0, highest_suited_height, "m");
  require_within("the highest height", entry.max_height, entry.min_height, highest_suited_height,
                 "m");
  require_within("the image's width", entry.width, 0.1, 10'000, "m");
  require_within("the image's height", entry.height, 0.1, 10'000, "m");
}

/// The built-in texture that a user's `paint:` line asks for.
const TextureEntry& painted_entry(const std::string& image) {
  const TextureCatalogue& catalogue = built_in_catalogue();
  const std::string_view name = std::string_view(image).substr(painted_prefix.size());
  if (const TextureEntry* entry = catalogue.find(name)) return *entry;
  std::vector<std::string_view> names;
  names.reserve(catalogue.entries.size());
  for (const TextureEntry& entry : catalogue.entries) names.emplace_back(entry.name);
  throw InputError("{} is not a built-in texture; did you mean paint:{}?", image,
                   nearest_name(name, names));
}

TextureEntry texture_entry_of(const CatalogueLine& line, const std::filesystem::path& folder,
                              const TextureCatalogue& base) {
  TextureEntry entry{.name = texture_name_of(line), .image = line.image};
  const TextureEntry* painted = nullptr;
  if (!line.image.starts_with(painted_prefix)) {
    const std::filesystem::path file = (folder.empty() ? "." : folder) / line.image;
    require_readable(file);
    entry.image = file.string();
  } else if (!base.entries.empty()) {
    painted = &painted_entry(line.image);
  }
  const TextureEntry* replaced = base.find(entry.name);
  const TextureEntry* model = replaced != nullptr ? replaced : painted;
  entry.role = texture_role_of(line, entry.name, model);
  entry.bays = texture_cells_of(line, "bays", painted != nullptr ? painted->bays : 1);
  entry.floors = texture_cells_of(line, "floors", painted != nullptr ? painted->floors : 1);
  set_texture_sizes(line, model, entry);
  return entry;
}

/// A facade with a new image loses its old ground floor and blank wall, which would not match it.
void join_texture_entries(const std::vector<TextureEntry>& entries, TextureCatalogue& base) {
  for (const TextureEntry& entry : entries) {
    const TextureEntry* old = base.find(entry.name);
    const bool repainted = old != nullptr && old->image != entry.image;
    std::erase_if(base.entries, [&](const TextureEntry& other) {
      return other.name == entry.name || (repainted && (other.name == entry.name + "-street" ||
                                                        other.name == entry.name + "-blank"));
    });
  }
  base.entries.insert(base.entries.end(), entries.begin(), entries.end());
}

/// `base` joined by the lines of `text`, each of which adds a texture or replaces the one of its
/// name. `path` is where the text came from: images are looked for beside it, and must be there.
TextureCatalogue parse_catalogue(std::string_view text, const std::filesystem::path& path,
                                 TextureCatalogue base) {
  std::vector<TextureEntry> entries;
  std::map<std::string, int> line_of_name;
  int number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    if (line.empty() || line.starts_with('#')) continue;
    try {
      if (entries.size() == most_catalogue_entries) {
        throw InputError("a catalogue holds at most {} textures", most_catalogue_entries);
      }
      entries.push_back(texture_entry_of(cut_catalogue_line(line), path.parent_path(), base));
      const auto [first, is_new] = line_of_name.emplace(lower_case(entries.back().name), number);
      if (!is_new) {
        throw InputError("line {} already has the name \"{}\"; add name= with another",
                         first->second, entries.back().name);
      }
    } catch (const InputError& error) {
      throw InputError("{}:{}: {}", path.string(), number, error.message());
    }
  }
  if (entries.empty()) {
    throw InputError("{}: lists no texture; add a line such as: shop.jpg 5 20 12 9", path.string());
  }
  join_texture_entries(entries, base);
  return base;
}

}  // namespace

const TextureCatalogue& built_in_catalogue() {
  static const TextureCatalogue catalogue =
      parse_catalogue(built_in_catalogue_text(), "textures.txt", {});
  return catalogue;
}

TextureCatalogue read_catalogue(const std::filesystem::path& path) {
  return parse_catalogue(read_text(path, most_catalogue_bytes), path, built_in_catalogue());
}

}  // namespace spokecity
