// A stand-in for NVIDIA's driver, which runs the real kernel source on the host. It is test code,
// and stricter than a card: whatever the documentation leaves undefined ends the process.
#pragma once

#include <cuda.h>

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace standin {

// Says which rule was broken, and ends the process with status 70.
[[noreturn]] void refuse(const std::string &why);

inline void require(bool holds, const char *why) {
  if (!holds) refuse(why);
}

std::string setting(const char *name, const char *usual);

// A place in an allocation on the current card.
struct Place {
  float *start;
  size_t bytes;
  size_t offset;
  float *host() const { return start + offset / sizeof(float); }
};

// Refuses an address unless it and the bytes after it lie in memory that is still allocated.
Place locate(CUdeviceptr address, size_t bytes);

// Runs a command when its stream is next waited for, or adds it to the graph that is being
// captured.
void enqueue(CUstream stream, std::function<void()> command);

// Whether this thread is capturing, and whether any is.
bool capturing();
bool anyCapturing();

CUcontext current();

struct Grid {
  unsigned blocks;
  unsigned sharedBytes;
};

struct Kernel {
  std::string name;
  size_t argumentBytes;
  std::function<void(const Kernel &, Grid, const std::vector<char> &)> run;
};

const Kernel *findKernel(const std::string &name);

// What the kernels' source sees of the thread that runs it.
struct Position {
  int block;
  int thread;
  float *shared;
};
extern Position position;

constexpr int threadsInBlock = 256;

// Runs each thread of each block, with shared memory of exactly the grid's size.
void runGrid(Grid grid, const std::function<void()> &thread);

void barrier();

// One launch, as it is written down for Oclgrind.
struct Replay {
  std::vector<Place> buffers;
  std::string arguments;

  // An expression in OpenCL C for an address.
  std::string pointer(Place place);
  void write(const std::string &kernel, Grid grid) const;
};

} // namespace standin
