#include "store/parallel.h"

#include <latch>

#include "base/error.h"
#include "support/testing.h"

namespace xtc::store {
namespace {

TEST(AtOnce, EndsEveryStepAndThrowsTheErrorOfTheFirstInTheList) {
  std::latch others_ended(2);
  const Steps steps = {[&] {
                         others_ended.wait();
                         throw Error("first");
                       },
                       [&] {
                         others_ended.count_down();
                         throw Error("second");
                       },
                       [&] { others_ended.count_down(); }};
  EXPECT_THAT([&] { at_once(steps); }, ::testing::ThrowsMessage<Error>("first"));
}

}  // namespace
}  // namespace xtc::store
