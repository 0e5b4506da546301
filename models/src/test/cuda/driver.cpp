// The driver's functions. cuda.h turns each name into the one that NVIDIA's library exports, and
// holds each definition to its signature.
#include "standin.h"

#include <elf.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <set>
#include <sstream>

using Commands = std::vector<std::function<void()>>;

struct CUctx_st {
  int card;
  int holders = 0;
  size_t used = 0;
  int objects = 0;
  CUresult failure = CUDA_SUCCESS;
};
struct CUstream_st {
  CUcontext context;
  Commands queued;
  CUgraph capture = nullptr;
};
struct CUgraph_st {
  Commands commands;
};
struct CUgraphExec_st {
  CUcontext context;
  Commands commands;
};
struct CUmod_st {
  CUcontext context;
  std::string image;
};

namespace standin {
namespace {

struct Allocation {
  CUcontext context;
  size_t bytes;
  float *host;
};

std::recursive_mutex lock;
bool started = false;
std::vector<CUctx_st> visible;
std::map<CUdeviceptr, Allocation> allocations;
std::map<const char *, size_t> pinned;
std::set<CUstream> streams;
thread_local CUcontext entered = nullptr;
thread_local CUstream captured = nullptr;

// No process can read these addresses, and none is used twice, so a stale one is always known.
CUdeviceptr nextAddress = 1ULL << 62;

int number(const char *name, const char *usual) { return std::stoi(setting(name, usual)); }

size_t capacity() { return size_t(number("STAND_IN_MEMORY_MB", "8192")) << 20; }

// STAND_IN_FAULTS lists such as 1:launch. The faults are context, launch and exclusive.
bool faulty(int card, const char *fault) {
  std::string entry = "," + std::to_string(card) + ":" + fault + ",";
  return ("," + setting("STAND_IN_FAULTS", "") + ",").find(entry) != std::string::npos;
}

CUctx_st &device(CUdevice handle) {
  require(started, "cuInit has not been called");
  require(handle >= 100 && size_t(handle - 100) < visible.size(),
          "a device was not from cuDeviceGet");
  return visible[handle - 100];
}

CUstream own(CUstream stream) {
  require(streams.count(stream), "a command went to the null stream, or to a destroyed one");
  require(stream->context == current(), "a stream was used in another context");
  return stream;
}

void outsideCapture(const char *what) {
  if (capturing()) refuse(std::string(what) + " during capture");
}

void requirePinned(const void *host, size_t bytes) {
  const char *at = static_cast<const char *>(host);
  auto after = pinned.upper_bound(at);
  require(after != pinned.begin() &&
              at + bytes <= std::prev(after)->first + std::prev(after)->second,
          "a copy's host side is not within memory from cuMemHostAlloc");
}

void *poisoned(size_t bytes) {
  void *memory = memalign(256, bytes);
  require(memory, "the host is out of memory");
  return std::memset(memory, 0xff, bytes);
}

} // namespace

void refuse(const std::string &why) {
  std::fprintf(stderr, "stand-in: %s\n", why.c_str());
  _exit(70);
}

std::string setting(const char *name, const char *usual) {
  const char *value = std::getenv(name);
  return value ? value : usual;
}

bool capturing() { return captured != nullptr; }

bool anyCapturing() {
  std::lock_guard guard(lock);
  return std::any_of(streams.begin(), streams.end(), [](CUstream each) { return each->capture; });
}

CUcontext current() {
  require(entered && entered->holders > 0, "this thread has no current context");
  return entered;
}

Place locate(CUdeviceptr address, size_t bytes) {
  auto after = allocations.upper_bound(address);
  require(after != allocations.begin(), "an address is stale, or is not a card's");
  auto &[start, allocation] = *std::prev(after);
  require(address + bytes <= start + allocation.bytes,
          "an address is stale, or past its allocation");
  require(allocation.context == current(), "an address belongs to another card");
  require(address % sizeof(float) == 0, "an address is misaligned");
  return {allocation.host, allocation.bytes, address - start};
}

void enqueue(CUstream stream, std::function<void()> command) {
  std::lock_guard guard(lock);
  require(!own(stream)->capture || stream == captured, "another thread is capturing this stream");
  (stream->capture ? stream->capture->commands : stream->queued).push_back(std::move(command));
}

} // namespace standin

using namespace standin;

#define LOCKED std::lock_guard guard(lock)

// As on a card, a context that has failed fails every later call.
#define IN_CONTEXT                                                                                 \
  LOCKED;                                                                                          \
  if (current()->failure) return current()->failure

CUresult cuDriverGetVersion(int *version) {
  *version = number("STAND_IN_DRIVER", "13000");
  return CUDA_SUCCESS;
}

CUresult cuGetErrorString(CUresult error, const char **text) {
  *text = error == CUDA_ERROR_OUT_OF_MEMORY ? "out of memory" : "a fault of the stand-in card";
  return CUDA_SUCCESS;
}

// NVRTC looks here for the driver's cache of compiled code, which the stand-in does not have.
CUresult cuGetExportTable(const void **, const CUuuid *) { return CUDA_ERROR_NOT_SUPPORTED; }

// The last byte of a card's UUID is its number.
CUresult cuInit(unsigned flags) {
  LOCKED;
  require(flags == 0, "cuInit takes no flags");
  if (!started) {
    int cards = number("STAND_IN_CARDS", "1");
    std::string all;
    for (int card = 0; card < cards; card++) all += std::to_string(card) + ",";
    std::istringstream list(setting("CUDA_VISIBLE_DEVICES", all.c_str()));
    for (std::string entry; std::getline(list, entry, ',');) {
      bool uuid = entry.rfind("GPU-", 0) == 0;
      int card = uuid ? std::stoi(entry.substr(entry.size() - 2), nullptr, 16) : std::stoi(entry);
      if (card < 0 || card >= cards) break;
      visible.push_back({card});
    }
  }
  started = true;
  return visible.empty() ? CUDA_ERROR_NO_DEVICE : CUDA_SUCCESS;
}

CUresult cuDeviceGetCount(int *count) {
  require(started, "cuInit has not been called");
  *count = int(visible.size());
  return CUDA_SUCCESS;
}

// A handle is not its ordinal, so that no caller can rely on that.
CUresult cuDeviceGet(CUdevice *handle, int ordinal) {
  require(started, "cuInit has not been called");
  *handle = 100 + ordinal;
  return size_t(ordinal) < visible.size() ? CUDA_SUCCESS : CUDA_ERROR_INVALID_DEVICE;
}

CUresult cuDeviceGetName(char *name, int length, CUdevice handle) {
  device(handle);
  std::snprintf(name, length, "Stand-in");
  return CUDA_SUCCESS;
}

CUresult cuDeviceGetUuid(CUuuid *uuid, CUdevice handle) {
  std::memset(uuid->bytes, 0x5a, sizeof uuid->bytes);
  uuid->bytes[15] = char(device(handle).card);
  return CUDA_SUCCESS;
}

CUresult cuDeviceTotalMem(size_t *bytes, CUdevice handle) {
  device(handle);
  *bytes = capacity();
  return CUDA_SUCCESS;
}

CUresult cuDeviceGetAttribute(int *value, CUdevice_attribute attribute, CUdevice handle) {
  int card = device(handle).card, capability = number("STAND_IN_CAPABILITY", "90");
  const std::map<CUdevice_attribute, int> known = {
      {CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT, 2},
      {CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR, capability / 10},
      {CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR, capability % 10},
      {CU_DEVICE_ATTRIBUTE_COMPUTE_MODE,
       faulty(card, "exclusive") ? CU_COMPUTEMODE_EXCLUSIVE_PROCESS : CU_COMPUTEMODE_DEFAULT},
      {CU_DEVICE_ATTRIBUTE_PCI_DOMAIN_ID, 0},
      {CU_DEVICE_ATTRIBUTE_PCI_BUS_ID, card},
      {CU_DEVICE_ATTRIBUTE_PCI_DEVICE_ID, 0}};
  require(known.count(attribute), "an attribute is not known");
  *value = known.at(attribute);
  return CUDA_SUCCESS;
}

CUresult cuDevicePrimaryCtxRetain(CUcontext *context, CUdevice handle) {
  LOCKED;
  if (faulty(device(handle).card, "context")) return CUDA_ERROR_DEVICE_UNAVAILABLE;
  *context = &device(handle);
  (*context)->holders++;
  return CUDA_SUCCESS;
}

CUresult cuDevicePrimaryCtxRelease(CUdevice handle) {
  LOCKED;
  CUctx_st &context = device(handle);
  require(context.holders-- > 0, "a context was released too often");
  require(context.holders > 0 || context.failure || (context.used == 0 && context.objects == 0),
          "memory, a stream, a module or a graph was never given back");
  return CUDA_SUCCESS;
}

CUresult cuCtxSetCurrent(CUcontext context) {
  LOCKED;
  entered = context;
  current();
  return CUDA_SUCCESS;
}

CUresult cuMemGetInfo(size_t *free, size_t *total) {
  IN_CONTEXT;
  *free = capacity() - current()->used;
  *total = capacity();
  return CUDA_SUCCESS;
}

CUresult cuMemAlloc(CUdeviceptr *address, size_t bytes) {
  IN_CONTEXT;
  outsideCapture("an allocation");
  require(bytes > 0, "an allocation of no bytes");
  if (current()->used + bytes > capacity()) return CUDA_ERROR_OUT_OF_MEMORY;
  current()->used += bytes;
  *address = nextAddress;
  nextAddress += 1ULL << 33;
  allocations[*address] = {current(), bytes, static_cast<float *>(poisoned(bytes))};
  return CUDA_SUCCESS;
}

// A command that is still queued will find its address stale.
CUresult cuMemFree(CUdeviceptr address) {
  IN_CONTEXT;
  outsideCapture("freeing memory");
  Place place = locate(address, 1);
  require(place.offset == 0, "an address within an allocation was freed");
  current()->used -= place.bytes;
  std::free(place.start);
  allocations.erase(address);
  return CUDA_SUCCESS;
}

CUresult cuMemHostAlloc(void **host, size_t bytes, unsigned) {
  IN_CONTEXT;
  outsideCapture("an allocation");
  *host = poisoned(bytes);
  pinned[static_cast<char *>(*host)] = bytes;
  current()->objects++;
  return CUDA_SUCCESS;
}

CUresult cuMemFreeHost(void *host) {
  IN_CONTEXT;
  outsideCapture("freeing memory");
  require(pinned.erase(static_cast<char *>(host)), "the memory is not from cuMemHostAlloc");
  std::free(host);
  current()->objects--;
  return CUDA_SUCCESS;
}

CUresult cuMemsetD32Async(CUdeviceptr address, unsigned value, size_t count, CUstream stream) {
  IN_CONTEXT;
  enqueue(stream, [=] {
    std::fill_n(reinterpret_cast<unsigned *>(locate(address, 4 * count).host()), count, value);
  });
  return CUDA_SUCCESS;
}

CUresult cuMemcpyHtoDAsync(CUdeviceptr address, const void *host, size_t bytes, CUstream stream) {
  IN_CONTEXT;
  enqueue(stream, [=] {
    requirePinned(host, bytes);
    std::memcpy(locate(address, bytes).host(), host, bytes);
  });
  return CUDA_SUCCESS;
}

CUresult cuMemcpyDtoHAsync(void *host, CUdeviceptr address, size_t bytes, CUstream stream) {
  IN_CONTEXT;
  enqueue(stream, [=] {
    requirePinned(host, bytes);
    std::memcpy(host, locate(address, bytes).host(), bytes);
  });
  return CUDA_SUCCESS;
}

// The image must be NVRTC's and name the kernel, though what runs is the host's build of it.
CUresult cuModuleLoadData(CUmodule *module, const void *image) {
  IN_CONTEXT;
  outsideCapture("loading a module");
  auto elf = static_cast<const Elf64_Ehdr *>(image);
  auto bytes = static_cast<const char *>(image);
  bool cubin = std::memcmp(image, ELFMAG, SELFMAG) == 0;
  require(cubin ? elf->e_machine == EM_CUDA : std::strstr(bytes, ".target sm_") != nullptr,
          "a module is neither a cubin nor PTX");
  *module = new CUmod_st{current(), cubin ? std::string(bytes, elf->e_shoff) : std::string(bytes)};
  current()->objects++;
  return CUDA_SUCCESS;
}

CUresult cuModuleUnload(CUmodule module) {
  IN_CONTEXT;
  module->context->objects--;
  delete module;
  return CUDA_SUCCESS;
}

CUresult cuModuleGetFunction(CUfunction *function, CUmodule module, const char *name) {
  IN_CONTEXT;
  outsideCapture("loading a kernel");
  require(module->context == current(), "a module was used in another context");
  const Kernel *kernel = findKernel(name);
  if (!kernel || module->image.find(name) == std::string::npos) return CUDA_ERROR_NOT_FOUND;
  *function = reinterpret_cast<CUfunction>(const_cast<Kernel *>(kernel));
  return CUDA_SUCCESS;
}

CUresult cuLaunchKernel(CUfunction function, unsigned gridX, unsigned gridY, unsigned gridZ,
                        unsigned blockX, unsigned blockY, unsigned blockZ, unsigned sharedBytes,
                        CUstream stream, void **parameters, void **extra) {
  IN_CONTEXT;
  auto kernel = reinterpret_cast<const Kernel *>(function);
  require(gridX > 0 && gridX < 1U << 31 && gridY == 1 && gridZ == 1,
          "a grid is empty, or not a line");
  require(blockX == threadsInBlock && blockY == 1 && blockZ == 1, "a block has the wrong size");
  require(sharedBytes <= 48 << 10, "a launch takes more shared memory than every card allows");
  require(!parameters && extra && extra[0] == CU_LAUNCH_PARAM_BUFFER_POINTER &&
              extra[2] == CU_LAUNCH_PARAM_BUFFER_SIZE && extra[4] == CU_LAUNCH_PARAM_END,
          "the arguments are not in one buffer");
  if (*static_cast<size_t *>(extra[3]) != kernel->argumentBytes) {
    refuse("the arguments of " + kernel->name + " have the wrong size");
  }
  auto start = static_cast<const char *>(extra[1]);
  std::vector<char> arguments(start, start + kernel->argumentBytes);
  enqueue(stream, [=] {
    if (faulty(current()->card, "launch")) {
      current()->failure = CUDA_ERROR_ECC_UNCORRECTABLE;
    } else {
      kernel->run(*kernel, {gridX, sharedBytes}, arguments);
    }
  });
  return CUDA_SUCCESS;
}

CUresult cuStreamCreate(CUstream *stream, unsigned flags) {
  IN_CONTEXT;
  require(flags == CU_STREAM_NON_BLOCKING, "a stream would wait for the null stream");
  streams.insert(*stream = new CUstream_st{current(), {}});
  current()->objects++;
  return CUDA_SUCCESS;
}

CUresult cuStreamDestroy(CUstream stream) {
  IN_CONTEXT;
  require(own(stream)->queued.empty() && !stream->capture, "a stream was destroyed while in use");
  streams.erase(stream);
  delete stream;
  current()->objects--;
  return CUDA_SUCCESS;
}

CUresult cuStreamSynchronize(CUstream stream) {
  IN_CONTEXT;
  outsideCapture("a synchronisation");
  Commands commands = std::move(own(stream)->queued);
  stream->queued.clear();
  for (auto &command : commands) command();
  return current()->failure;
}

CUresult cuStreamBeginCapture(CUstream stream, CUstreamCaptureMode mode) {
  IN_CONTEXT;
  outsideCapture("a second capture");
  require(mode == CU_STREAM_CAPTURE_MODE_THREAD_LOCAL,
          "a capture would forbid other threads' work");
  own(stream)->capture = new CUgraph_st;
  captured = stream;
  return CUDA_SUCCESS;
}

CUresult cuStreamEndCapture(CUstream stream, CUgraph *graph) {
  LOCKED;
  require(own(stream) == captured, "a capture was ended by a thread that had not begun it");
  *graph = stream->capture;
  stream->capture = nullptr;
  captured = nullptr;
  current()->objects++;
  return CUDA_SUCCESS;
}

CUresult cuGraphGetNodes(CUgraph graph, CUgraphNode *nodes, size_t *count) {
  require(!nodes, "the nodes of a graph can only be counted");
  *count = graph->commands.size();
  return CUDA_SUCCESS;
}

CUresult cuGraphInstantiateWithFlags(CUgraphExec *executable, CUgraph graph, unsigned long long) {
  IN_CONTEXT;
  *executable = new CUgraphExec_st{current(), graph->commands};
  current()->objects++;
  return CUDA_SUCCESS;
}

CUresult cuGraphLaunch(CUgraphExec executable, CUstream stream) {
  IN_CONTEXT;
  outsideCapture("a graph's launch");
  require(executable->context == current(), "a graph was launched in another context");
  for (auto &command : executable->commands) enqueue(stream, command);
  return CUDA_SUCCESS;
}

CUresult cuGraphDestroy(CUgraph graph) {
  IN_CONTEXT;
  delete graph;
  current()->objects--;
  return CUDA_SUCCESS;
}

CUresult cuGraphExecDestroy(CUgraphExec executable) {
  IN_CONTEXT;
  executable->context->objects--;
  delete executable;
  return CUDA_SUCCESS;
}
