#include "formats/import/unpacking_stream.h"

#include <bzlib.h>
#include <cpl_error.h>
#include <cpl_vsi.h>
#include <zlib.h>

#include <span>
#include <utility>

#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// One gzip or bzip2 stream. A file may hold several in a row.
class StreamUnpacker {
 public:
  enum class State { going, finished, damaged };

  explicit StreamUnpacker(bool is_gzip) : is_gzip_(is_gzip) {
    constexpr int gzip_header = 16;
    const int status = is_gzip ? inflateInit2(&gzip_, MAX_WBITS + gzip_header)
                               : BZ2_bzDecompressInit(&bzip_, 0, 0);
    if (status != 0) throw std::bad_alloc();
  }
  ~StreamUnpacker() { is_gzip_ ? inflateEnd(&gzip_) : BZ2_bzDecompressEnd(&bzip_); }
  StreamUnpacker(const StreamUnpacker&) = delete;
  StreamUnpacker& operator=(const StreamUnpacker&) = delete;

  /// Leaves of each span what it did not use.
  State unpack(std::span<char>& in, std::span<char>& out) {
    const auto run = [&](auto& stream, auto step) {
      stream.next_in = reinterpret_cast<decltype(stream.next_in)>(in.data());
      stream.avail_in = in.size();
      stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
      stream.avail_out = out.size();
      const int status = step(&stream);
      in = in.last(stream.avail_in);
      out = out.last(stream.avail_out);
      return status;
    };
    const int status = is_gzip_ ? run(gzip_, [](z_stream* each) { return inflate(each, 0); })
                                : run(bzip_, BZ2_bzDecompress);
    if (status == (is_gzip_ ? Z_STREAM_END : BZ_STREAM_END)) return State::finished;
    return status == 0 ? State::going : State::damaged;
  }

 private:
  bool is_gzip_;
  z_stream gzip_{};
  bz_stream bzip_{};
};

class UnpackingStream : private std::streambuf, public std::istream {
 public:
  UnpackingStream(const std::string& path, std::string name)
      : std::istream(this), name_(std::move(name)), file_(VSIFOpenL(path.c_str(), "rb")) {
    if (!file_) throw InputError("{}: cannot open it; unpack it, or copy it again", name_);
    exceptions(badbit);
    refill();
    is_packed_ = is_packed({waiting_.data(), waiting_.size()});
    is_gzip_ = is_packed_ && waiting_[0] != 'B';
  }

 private:
  using Traits = std::char_traits<char>;

  struct FileCloser {
    void operator()(VSILFILE* file) const { VSIFCloseL(file); }
  };

  [[noreturn]] void refuse() const {
    throw InputError("{}: it is cut short or damaged; copy it again", name_);
  }

  void refill() {
    if (!waiting_.empty()) return;
    CPLErrorReset();
    waiting_ = {input_.data(), VSIFReadL(input_.data(), 1, input_.size(), file_.get())};
    if (CPLGetLastErrorType() >= CE_Failure) refuse();
  }

  std::span<char> next_unpacked() {
    std::span<char> room = output_;
    while (room.size() == output_.size()) {
      refill();
      const bool at_end = waiting_.empty();
      if (at_end && !unpacker_) break;
      if (!unpacker_) unpacker_ = std::make_unique<StreamUnpacker>(is_gzip_);
      const auto state = unpacker_->unpack(waiting_, room);
      if (state == StreamUnpacker::State::finished) {
        unpacker_.reset();
      } else if (state == StreamUnpacker::State::damaged ||
                 (at_end && room.size() == output_.size())) {
        refuse();
      }
    }
    return {output_.data(), output_.size() - room.size()};
  }

  Traits::int_type underflow() override {
    refill();
    const std::span<char> bytes = is_packed_ ? next_unpacked() : std::exchange(waiting_, {});
    setg(bytes.data(), bytes.data(), bytes.data() + bytes.size());
    return bytes.empty() ? Traits::eof() : Traits::to_int_type(bytes[0]);
  }

  std::string name_;
  std::unique_ptr<VSILFILE, FileCloser> file_;
  std::string input_ = std::string(1 << 16, '\0');
  std::string output_ = input_;
  std::span<char> waiting_;
  bool is_packed_ = false;
  bool is_gzip_ = false;
  std::unique_ptr<StreamUnpacker> unpacker_;
};

}  // namespace

bool is_packed(std::string_view start) {
  return start.starts_with("\x1F\x8B") || start.starts_with("BZh");
}

std::unique_ptr<std::istream> open_unpacked(const std::string& path, const std::string& name) {
  return std::make_unique<UnpackingStream>(path, name);
}

}  // namespace spokecity
