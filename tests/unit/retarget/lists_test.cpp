#include "retarget/lists.h"

#include <random>

#include "retarget/command.h"
#include "support/testing.h"

namespace xtc::retarget {
namespace {

using namespace xtc::testing;

Graph graph_of(const std::vector<std::vector<size_t>>& needs, size_t root = 0) {
  Graph graph{.root = root};
  for (const std::vector<size_t>& list : needs) {
    const std::string name = std::to_string(graph.nodes.size());
    graph.nodes.push_back({name, name, list});
  }
  return graph;
}

std::vector<size_t> order_of(const Graph& graph) {
  std::vector<size_t> order;
  for (const Graph::Node& node : reachable_in_order(graph)) {
    order.push_back(std::stoul(node.binfile));
  }
  return order;
}

TEST(Lists, UnitsThatNeedEachOtherStandTogetherInDescriptionOrder) {
  EXPECT_THAT(order_of(graph_of({{3}, {4, 3}, {0}, {5}, {}, {1}})), ElementsAre(4, 1, 3, 5, 0));
}

TEST(Lists, RandomGraphsGiveWhatTheRootReachesWithDependenciesFirst) {
  constexpr size_t size = 9;
  std::mt19937 random(5);
  for (int round = 0; round < 300; ++round) {
    std::vector<std::vector<size_t>> needs(size);
    bool reaches[size][size] = {};
    for (int edge = 0; edge < 12; ++edge) {
      const size_t from = random() % size;
      reaches[from][needs[from].emplace_back(random() % size)] = true;
    }
    for (size_t via = 0; via < size; ++via) {
      reaches[via][via] = true;
      for (auto& row : reaches) {
        for (size_t to = 0; to < size; ++to) row[to] |= row[via] && reaches[via][to];
      }
    }
    const std::vector<size_t> order = order_of(graph_of(needs));
    ASSERT_EQ(order.size(), std::count(reaches[0], reaches[0] + size, true));
    for (size_t i = 0; i < order.size(); ++i) {
      for (size_t later = i + 1; later < order.size(); ++later) {
        if (!reaches[order[i]][order[later]]) continue;
        ASSERT_TRUE(reaches[order[later]][order[i]] && order[i] < order[later]) << round;
        ASSERT_TRUE(reaches[order[i]][order[later - 1]]) << round;
      }
    }
  }
}

TEST(Lists, ALongChainDoesNotOverflowTheStack) {
  std::vector<std::vector<size_t>> needs(200'000);
  for (size_t i = 1; i < needs.size(); ++i) needs[i - 1] = {i};
  EXPECT_EQ(order_of(graph_of(needs)).front(), needs.size() - 1);
}

TEST(Lists, StandInsForTheRunTimeSystemAreLeftOut) {
  const Listed boot = {{"boot/assembly.sig", "assembly.sig.bin"},
                       {"boot/dummy.sml", "dummy.sml.bin"},
                       {"boot/core.sml", "core.sml.bin"}};
  const Lists lists = make_lists(boot, {graph_of({{}})});
  EXPECT_THAT(lists.at("BOOTLIST"), ElementsAre("core.sml.bin"));
  EXPECT_THAT(lists.at("BOOTSRC"), ElementsAre("boot/core.sml"));
}

TEST(Lists, AreReadAsPeopleSaveThemAndStayInTheirFolder) {
  const Scratch scratch;
  scratch.write("bin/BINLIST", "\xEF\xBB\xBFà b.bin\r\n\r\nfor-x86/c.bin");
  EXPECT_THAT(read_list("bin/BINLIST"), ElementsAre("bin/à b.bin", "bin/for-x86/c.bin"));
  scratch.write("bin/BINLIST", "a.bin\nx/../../b.bin\n");
  EXPECT_THAT(error_of([] { read_list("bin/BINLIST"); }), HasSubstr("BINLIST:2:1: ../b.bin lies"));
}

TEST(Command, ListsRepeatTheirWordAndValuesStayText) {
  const CommandValues values{
      .compiler = {"qemu", "cc"}, .headers = {"a", "b"}, .input = "{output}"};
  EXPECT_THAT(expand_command({"{compiler}", "{flags}", "-I{headers}/x", "{{input}}"}, values),
              ElementsAre("qemu", "cc", "-Ia/x", "-Ib/x", "{{output}}"));
}

}  // namespace
}  // namespace xtc::retarget
