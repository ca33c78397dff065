#include <protozero/pbf_reader.hpp>
#include <zlib.h>

#include "formats/files/text_file.h"
#include "formats/import/osm_elements.h"

// The numbers of the fields are those of OpenStreetMap's fileformat.proto and osmformat.proto.
namespace spokecity {
namespace {

using PbfMessage = protozero::pbf_reader;

struct DamagedPbf : protozero::exception {};

constexpr std::size_t largest_pbf_block = 32 << 20;

constexpr std::uint32_t pbf_number(std::uint32_t field) {
  return protozero::tag_and_type(field, protozero::pbf_wire_type::varint);
}

constexpr std::uint32_t pbf_bytes(std::uint32_t field) {
  return protozero::tag_and_type(field, protozero::pbf_wire_type::length_delimited);
}

/// The numbers and the strings, lists or messages among a message's first fields.
class PbfFields {
 public:
  explicit PbfFields(protozero::data_view data) {
    for (PbfMessage message(data); message.next();) {
      const std::uint32_t field = message.tag();
      if (field < count && message.tag_and_type() == pbf_number(field)) {
        numbers_[field] = message.get_uint64();
      } else if (field < count && message.tag_and_type() == pbf_bytes(field)) {
        bytes_[field] = message.get_view();
      } else {
        message.skip();
      }
    }
  }

  std::uint64_t number(int field, std::uint64_t otherwise = 0) const {
    return numbers_[field].value_or(otherwise);
  }
  /// Empty if it is absent, but never null, which protozero refuses to copy.
  protozero::data_view bytes(int field) const {
    return bytes_[field].empty() ? protozero::data_view("") : bytes_[field];
  }

  std::vector<std::uint64_t> list(int field) const {
    std::vector<std::uint64_t> values;
    const char* end = bytes_[field].data() + bytes_[field].size();
    for (const char* at = bytes_[field].data(); at != end;) {
      values.push_back(protozero::decode_varint(&at, end));
    }
    return values;
  }

  /// Of a list of signed differences.
  std::vector<std::int64_t> sums(int field) const {
    std::vector<std::int64_t> values;
    std::uint64_t sum = 0;
    for (const std::uint64_t step : list(field)) {
      sum += static_cast<std::uint64_t>(protozero::decode_zigzag64(step));
      values.push_back(static_cast<std::int64_t>(sum));
    }
    return values;
  }

 private:
  static constexpr std::uint32_t count = 21;
  std::array<std::optional<std::uint64_t>, count> numbers_;
  std::array<protozero::data_view, count> bytes_;
};

/// Calls `visit(bytes)` for each value of a repeated field.
template <typename Visit>
void for_each_pbf_value(protozero::data_view data, std::uint32_t field, Visit visit) {
  for (PbfMessage message(data); message.next(field, protozero::pbf_wire_type::length_delimited);) {
    visit(message.get_view());
  }
}

class PbfBlockReader {
 public:
  PbfBlockReader(protozero::data_view block, const OsmHandlers& handlers)
      : block_(block), fields_(block), handlers_(handlers) {
    for_each_pbf_value(fields_.bytes(1), 1, [&](protozero::data_view text) {
      strings_.emplace_back(text.data(), text.size());
    });
  }

  void read() const {
    for_each_pbf_value(block_, 2, [&](protozero::data_view group) {
      const auto each = [&](std::uint32_t field, auto reader) {
        for_each_pbf_value(group, field,
                           [&](protozero::data_view data) { (this->*reader)(PbfFields(data)); });
      };
      if (handlers_.node) each(1, &PbfBlockReader::read_node);
      if (handlers_.node) each(2, &PbfBlockReader::read_dense_nodes);
      if (handlers_.way) each(3, &PbfBlockReader::read_way);
      if (handlers_.relation) each(4, &PbfBlockReader::read_relation);
    });
  }

 private:
  template <typename Value>
  static const Value& item(const std::vector<Value>& values, std::uint64_t index) {
    if (index >= values.size()) throw DamagedPbf();
    return values[index];
  }

  OsmNode node_at(std::int64_t id, std::int64_t longitude, std::int64_t latitude) const {
    const auto angle = [&](std::int64_t steps, int offset_field) {
      const auto offset = static_cast<std::int64_t>(fields_.number(offset_field));
      const auto granularity = static_cast<double>(fields_.number(17, 100));
      return 1e-9 * (static_cast<double>(offset) + granularity * static_cast<double>(steps));
    };
    return osm_node_at(id, angle(longitude, 20), angle(latitude, 19));
  }

  OsmElement element_of(const PbfFields& fields) const {
    OsmElement element{.id = static_cast<std::int64_t>(fields.number(1))};
    const auto keys = fields.list(2);
    const auto values = fields.list(3);
    for (std::size_t i = 0; i < keys.size(); ++i) {
      element.tags.set(item(strings_, keys[i]), item(strings_, item(values, i)));
    }
    return element;
  }

  void read_node(const PbfFields& fields) const {
    const auto value = [&](int field) { return protozero::decode_zigzag64(fields.number(field)); };
    OsmElement element = element_of(fields);
    element.id = value(1);
    element.node = node_at(element.id, value(9), value(8));
    handlers_.node(element);
  }

  void read_dense_nodes(const PbfFields& fields) const {
    const auto ids = fields.sums(1);
    const auto latitudes = fields.sums(8);
    const auto longitudes = fields.sums(9);
    // Keys and values in turn, with a 0 after each node's.
    const auto tags = fields.list(10);
    std::size_t at = 0;
    for (std::size_t i = 0; i < ids.size(); ++i, ++at) {
      OsmElement element{.id = ids[i],
                         .node = node_at(ids[i], item(longitudes, i), item(latitudes, i))};
      for (; at < tags.size() && tags[at] != 0; at += 2) {
        element.tags.set(item(strings_, tags[at]), item(strings_, item(tags, at + 1)));
      }
      handlers_.node(element);
    }
  }

  void read_way(const PbfFields& fields) const {
    OsmElement element = element_of(fields);
    const auto ids = fields.sums(8);
    const auto latitudes = fields.sums(9);
    const auto longitudes = fields.sums(10);
    element.nodes.reserve(ids.size());
    for (std::size_t i = 0; i < ids.size(); ++i) {
      element.nodes.push_back(latitudes.empty()
                                  ? OsmNode{ids[i]}
                                  : node_at(ids[i], item(longitudes, i), item(latitudes, i)));
    }
    handlers_.way(element);
  }

  void read_relation(const PbfFields& fields) const {
    constexpr std::uint64_t way_type = 1;
    OsmElement element = element_of(fields);
    const auto roles = fields.list(8);
    const auto ids = fields.sums(9);
    const auto types = fields.list(10);
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (item(types, i) != way_type) continue;
      element.members.push_back({ids[i], std::string(item(strings_, item(roles, i)))});
    }
    handlers_.relation(element);
  }

  protozero::data_view block_;
  PbfFields fields_;
  const OsmHandlers& handlers_;
  std::vector<std::string_view> strings_;
};

std::string read_pbf_bytes(std::istream& in, std::uint64_t size) {
  if (size > largest_pbf_block) throw DamagedPbf();
  std::string bytes(size, '\0');
  if (!in.read(bytes.data(), static_cast<std::streamsize>(size))) throw DamagedPbf();
  return bytes;
}

std::string unpacked_pbf_blob(const std::string& blob, const std::string& file) {
  const PbfFields fields(blob);
  if (!fields.bytes(1).empty()) return fields.bytes(1).to_string();
  const protozero::data_view packed = fields.bytes(3);
  if (packed.empty()) {
    throw InputError("{}: its blocks are not packed with zlib; rewrite it with osmium cat", file);
  }
  uLongf size = fields.number(2);
  if (size > largest_pbf_block) throw DamagedPbf();
  std::string block(size, '\0');
  if (uncompress(reinterpret_cast<Bytef*>(block.data()), &size,
                 reinterpret_cast<const Bytef*>(packed.data()), packed.size()) != Z_OK ||
      size != block.size()) {
    throw DamagedPbf();
  }
  return block;
}

void require_known_pbf_features(const std::string& header, const std::string& file) {
  for_each_pbf_value(header, 4, [&](protozero::data_view data) {
    const std::string feature = data.to_string();
    if (feature == "OsmSchema-V0.6" || feature == "DenseNodes") return;
    throw InputError("{}: it needs \"{}\"; make a plain map of it with osmium time-filter", file,
                     text_excerpt(feature));
  });
}

}  // namespace

void parse_osm_pbf(std::istream& in, const std::string& file, const OsmHandlers& handlers) {
  try {
    while (in.peek() != std::istream::traits_type::eof()) {
      std::uint64_t length = 0;
      for (const unsigned char byte : read_pbf_bytes(in, 4)) length = length << 8 | byte;
      const std::string header = read_pbf_bytes(in, length);
      const PbfFields fields(header);
      const std::string type = fields.bytes(1).to_string();
      if (type != "OSMHeader" && type != "OSMData") throw DamagedPbf();
      const std::string block = unpacked_pbf_blob(read_pbf_bytes(in, fields.number(3)), file);
      if (type == "OSMHeader") {
        require_known_pbf_features(block, file);
      } else {
        PbfBlockReader(block, handlers).read();
      }
    }
  } catch (const protozero::exception&) {
    throw InputError("{}: it is cut short or damaged; copy it again", file);
  }
}

}  // namespace spokecity
