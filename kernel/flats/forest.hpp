// Several trees as one. A path begins with the number of its tree.
#pragma once

#include "run/tree.hpp"

namespace zerove {

// Makes a tree only when a walker comes to it. `odds` are their sizes, roughly.
// With no odds at all, it is the tree without a root.
std::shared_ptr<Tree> make_forest(std::vector<double> odds,
                                  std::function<std::shared_ptr<Tree>(int)> make_tree);

}  // namespace zerove
