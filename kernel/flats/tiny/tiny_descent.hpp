// What the two searches of tiny flats share. VertexSearch and RegionSearch hand them a flat whose
// whole subtree lies in the current task, and they search it in vector code, without a Flat.
//
// No bound on the input's minors is needed. Each step checks that its own numbers are still tiny,
// and the general search takes over where they are not.
#pragma once

#include <memory>

#include "backoff.hpp"
#include "flats/flat.hpp"
#include "interrupts.hpp"
#include "lanes/processor.hpp"

namespace zerove {

class TinyDescent {
 public:
  explicit TinyDescent(Interrupts& interrupts) : interrupts_(interrupts) {}

 protected:
  // Copies the flat to `level(flat.free)`. Returns false if it is not tiny, if the processor has no
  // vector code, or if so many flats have failed of late that this one is not tried.
  bool load(const Flat<i64>& flat);

  // Returns the current flat of this dimension.
  TinyFlat& level(int free) { return memory_->levels[free - 2]; }
  TinyWorkspace& workspace() { return memory_->workspace; }
  const TinyLoops& loops() const { return lanes_->tiny; }

  Interrupts& interrupts_;
  Backoff backoff_;  // A search tells it whether the subtree of a loaded flat stayed tiny.

 private:
  struct Memory {
    TinyFlat levels[TinyFlat::kMostFree - 1];
    TinyWorkspace workspace;
  };

  const Lanes* lanes_ = chosen_lanes();
  std::unique_ptr<Memory> memory_;  // It is made for the first tiny flat.
};

}  // namespace zerove
