#include "subdivision/maps/tree.hpp"

#include "subdivision/maps/map_printer.hpp"

namespace zerove {

std::shared_ptr<Tree> map_tree(const Problem& problem, std::vector<Layer> layers, Listing listing,
                               MapSetting maps, Interrupts& interrupts) {
  listing.more_fields = [maps = std::move(maps), inputs = problem.outputs](
                            CornerValues& corners, const Style& style, Interrupts& own) {
    return std::make_unique<MapPrinter>(maps, inputs, corners, style.numbers, own);
  };
  return subdivision_tree(problem, std::move(layers), std::move(listing), 0, interrupts);
}

}  // namespace zerove
