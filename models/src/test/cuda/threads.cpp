// Runs a block's threads on one host thread. Each has a stack of its own, and a barrier hands over
// to the next. Odd blocks run their threads backwards, and the grid runs from its last block.
#include "standin.h"

#include <cstdlib>
#include <cstring>

// Saves the registers that a callee must keep, and goes on from another stack. swapcontext does
// the same, but with a system call, which would take most of the time.
extern "C" void switchStacks(void **save, void *resume);
asm(R"(
.text
.hidden switchStacks
.globl switchStacks
switchStacks:
  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
  mov %rsp, (%rdi)
  mov %rsi, %rsp
  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
  ret
)");

namespace standin {

Position position;

namespace {

// Not a power of two, so that the stacks' tops do not share their lines of the cache.
constexpr size_t stackWords = 8192 + 40;
alignas(16) void *stacks[threadsInBlock][stackWords];
void *suspended[threadsInBlock];
void *scheduler;
const std::function<void()> *body;
bool finished;
bool onOwnStack;

// A stack serves the same thread of every block.
void serve() {
  while (true) {
    (*body)();
    finished = true;
    switchStacks(&suspended[position.thread], scheduler);
  }
}

// Runs a thread up to its next barrier, and says whether it came to its end instead.
bool advance(int thread) {
  position.thread = thread;
  if (!suspended[thread]) {
    stacks[thread][stackWords - 2] = reinterpret_cast<void *>(serve);
    suspended[thread] = &stacks[thread][stackWords - 8];
  }
  finished = false;
  onOwnStack = true;
  switchStacks(&scheduler, suspended[thread]);
  onOwnStack = false;
  return finished;
}

void runBlock() {
  auto nth = [](int n) { return position.block % 2 ? threadsInBlock - 1 - n : n; };
  bool done = advance(nth(0));
  if (done) {
    // It met no barrier, so no other thread may.
    for (int n = 1; n < threadsInBlock; n++) {
      position.thread = nth(n);
      (*body)();
    }
    return;
  }
  while (true) {
    for (int n = 1; n < threadsInBlock; n++) {
      require(advance(nth(n)) == done, "not all threads of a block reached a barrier");
    }
    if (done) return;
    done = advance(nth(0));
  }
}

} // namespace

void barrier() {
  require(onOwnStack, "not all threads of a block reached a barrier");
  switchStacks(&suspended[position.thread], scheduler);
}

void runGrid(Grid grid, const std::function<void()> &thread) {
  body = &thread;
  position.shared = static_cast<float *>(std::malloc(grid.sharedBytes));
  for (position.block = int(grid.blocks) - 1; position.block >= 0; position.block--) {
    std::memset(position.shared, 0xff, grid.sharedBytes);
    runBlock();
  }
  std::free(position.shared);
}

} // namespace standin
