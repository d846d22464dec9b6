/* Whoever uses stock also sees report. */
module type c_module uses (report public, plural in vendor);

include("stdio.h");

message(SOLD_OUT, "there are not that many");

private
{
  static int apples = 3;
}

function("void sell(int count)")
{
  if (count > apples) {
    report(SOLD_OUT, SOLD_OUT_TEXT);
    return;
  }
  apples -= count;
  printf("%d apple%s left\n", apples, plural(apples));
}
