// The product's kernel source, compiled for the host in a dialect of C++.
#include "standin.h"

#include <cmath>
#include <cstring>
#include <map>
#include <sstream>
#include <tuple>

namespace source {

struct alignas(16) float4 {
  float x, y, z, w;
};

static float rounded(volatile float value) { return value; }

#define DEVICE static inline
#define GLOBAL
#define LOCAL
#define BLOCK standin::position.block
#define THREAD standin::position.thread
#define SHARED standin::position.shared
#define BARRIER() standin::barrier()
#define UNROLL _Pragma("GCC unroll 8")
#define ROLLED
#define NOT_A_NUMBER NAN
#define ROUNDED_PRODUCT(a, b) rounded((a) * (b))
#define KERNEL(name, ...)                                                                          \
  static void name(__VA_ARGS__);                                                                   \
  static bool name##Known = enrol(#name, name);                                                    \
  __attribute__((flatten)) static void name(__VA_ARGS__)

#include "common.cuh"

using standin::Replay;

static std::map<std::string, standin::Kernel> &kernels() {
  static std::map<std::string, standin::Kernel> all;
  return all;
}

// Each of these makes an argument fit for the host, and returns it in OpenCL C.

template <class Number> static std::string translate(Number &value, Replay &) {
  std::ostringstream text;
  text << std::hexfloat << value << (std::is_floating_point_v<Number> ? "f" : "");
  return text.str();
}

static std::string translate(Matrix &m, Replay &replay) {
  standin::Place place = standin::locate(reinterpret_cast<CUdeviceptr>(m.at), 0);
  m.at = place.host();
  return "(Matrix){" + replay.pointer(place) + ", " + std::to_string(m.stride) + ", " +
         std::to_string(m.columns) + "}";
}

static std::string translate(Joined &j, Replay &replay) {
  std::string parts;
  for (Matrix *m : {&j.a, &j.b, &j.c, &j.d}) parts += translate(*m, replay) + ", ";
  return "(Joined){" + parts + "}";
}

static std::string translate(Stack &s, Replay &) {
  std::string parts;
  for (int number :
       {s.inner, s.leftOuter, s.leftInner, s.rightOuter, s.rightInner, s.outOuter, s.outInner}) {
    parts += std::to_string(number) + ", ";
  }
  return "(Stack){" + parts + "}";
}

// Where the next argument starts; `end` moves past it.
template <class T> static size_t claim(size_t &end) {
  size_t start = (end + alignof(T) - 1) / alignof(T) * alignof(T);
  end = start + sizeof(T);
  return start;
}

template <class... Arguments> static bool enrol(const char *name, void (*body)(Arguments...)) {
  size_t bytes = 0;
  (claim<Arguments>(bytes), ...);
  auto run = [body](const standin::Kernel &kernel, standin::Grid grid,
                    const std::vector<char> &packed) {
    std::tuple<Arguments...> arguments;
    Replay replay;
    size_t end = 0;
    auto unpack = [&](auto &value) {
      std::memcpy(&value, &packed[claim<std::decay_t<decltype(value)>>(end)], sizeof value);
      replay.arguments += ", " + translate(value, replay);
    };
    std::apply([&](auto &...values) { (unpack(values), ...); }, arguments);
    replay.write(kernel.name, grid);
    standin::runGrid(grid, [&] { std::apply(body, arguments); });
  };
  return kernels().emplace(name, standin::Kernel{name, bytes, run}).second;
}

// clang-format off
#include "elementwise.cu"
#include "reductions.cu"
#include "rows.cu"
#include "panels.cuh"
#include "products.cu"
#include "sparse.cu"
#include "normalization.cu"
// clang-format on

} // namespace source

const standin::Kernel *standin::findKernel(const std::string &name) {
  auto found = source::kernels().find(name);
  return found == source::kernels().end() ? nullptr : &found->second;
}
