// With STAND_IN_REPLAYS naming a folder, writes each kernel's first two launches there as a
// simulation for Oclgrind: KERNEL-N.sim holds the memory, and KERNEL-N.cl makes the call. That
// includes "kernels.cl".
#include "standin.h"

#include <algorithm>
#include <fstream>
#include <map>

namespace standin {

std::string Replay::pointer(Place place) {
  auto known = std::find_if(buffers.begin(), buffers.end(),
                            [&](Place other) { return other.start == place.start; });
  size_t number = known - buffers.begin();
  if (known == buffers.end()) buffers.push_back(place);
  return "b" + std::to_string(number) + " + " + std::to_string(place.offset / sizeof(float));
}

void Replay::write(const std::string &kernel, Grid grid) const {
  static const std::string folder = setting("STAND_IN_REPLAYS", "");
  static std::map<std::string, int> written;
  if (folder.empty() || written[kernel] == 2) return;
  std::string name = kernel + "-" + std::to_string(written[kernel]++);
  std::ofstream call(folder + "/" + name + ".cl"), memory(folder + "/" + name + ".sim");
  call << "#include \"kernels.cl\"\nkernel void run(local float4 *room";
  memory << name << ".cl\nrun\n" << grid.blocks * threadsInBlock << " 1 1\n";
  memory << threadsInBlock << " 1 1\n<size=" << std::max(16U, grid.sharedBytes) << ">\n";
  for (size_t i = 0; i < buffers.size(); i++) {
    call << ", global float *b" << i;
    memory << "<size=" << buffers[i].bytes << " uint>\n";
    auto words = reinterpret_cast<const unsigned *>(buffers[i].start);
    for (size_t at = 0; at < buffers[i].bytes / sizeof(unsigned); at++) memory << words[at] << "\n";
  }
  call << ") {\n  " << kernel << "((local float *)room" << arguments << ");\n}\n";
}

} // namespace standin
