module type c_module uses (stock);

message(GREETING, "welcome to the shop");

function("int main(void)")
{
  report(GREETING, GREETING_TEXT);
  sell(2);
  sell(5);
  return 0;
}
