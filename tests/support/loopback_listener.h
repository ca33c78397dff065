#pragma once

#include <arpa/inet.h>
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <poll.h>
#include <unistd.h>

namespace spokecity {

/// A port on this machine that notices any connection.
class LoopbackListener {
 public:
  LoopbackListener() {
    socklen_t size = sizeof address_;
    EXPECT_EQ(bind(socket_, address(), size), 0);
    EXPECT_EQ(listen(socket_, 64), 0);
    getsockname(socket_, address(), &size);
  }
  ~LoopbackListener() { close(socket_); }
  LoopbackListener(const LoopbackListener&) = delete;
  LoopbackListener& operator=(const LoopbackListener&) = delete;

  std::string url() const {
    return fmt::format("http://127.0.0.1:{}/a.tif", ntohs(address_.sin_port));
  }

  bool was_reached() const {
    pollfd waiting{socket_, POLLIN, 0};
    return poll(&waiting, 1, 50) > 0;
  }

  void knock() {
    const int caller = socket(AF_INET, SOCK_STREAM, 0);
    EXPECT_EQ(connect(caller, address(), sizeof address_), 0);
    close(caller);
  }

 private:
  sockaddr* address() { return reinterpret_cast<sockaddr*>(&address_); }

  int socket_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  sockaddr_in address_{AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
};

/// A raster round 0,0 whose pixels come from elsewhere.
inline std::string vrt_of(const std::string& source) {
  return fmt::format(
      R"(<VRTDataset rasterXSize="8" rasterYSize="8"><SRS>EPSG:4326</SRS><GeoTransform>)"
      R"(-0.04,0.01,0,0.04,0,-0.01</GeoTransform><VRTRasterBand dataType="Byte"><SimpleSource>)"
      "<SourceFilename>{}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>",
      source);
}

}  // namespace spokecity
