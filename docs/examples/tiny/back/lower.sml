structure Lower : sig
  val program : Syntax.function list -> Code.function list
end = struct
  structure S = Syntax
  open Code

  fun next counter = !counter before counter := !counter + 1
  fun symbol "main" = "main"
    | symbol name = "tiny_" ^ name

  fun function (all : S.function list, labels) {name, parameters, body} = let
    val slots = ref (length parameters)
    val code = ref []
    fun emit instruction = code := instruction :: !code
    fun into make = let val slot = next slots in emit (make slot); slot end

    fun slotOf (x, [], _) = raise Mistake (name ^ " has no parameter " ^ x)
      | slotOf (x, first :: rest, slot) = if x = first then slot else slotOf (x, rest, slot + 1)

    fun call ("put", [slot]) = (emit (Put slot); slot)
      | call (callee, given) =
          if List.exists (fn f => #name f = callee andalso length (#parameters f) = length given) all
          then into (fn slot => Call (slot, symbol callee, given))
          else raise Mistake ("no function " ^ callee ^ " takes " ^ number (length given) ^ " arguments")

    fun value (S.Number n) = into (fn slot => Constant (slot, n))
      | value (S.Variable x) = slotOf (x, parameters, 0)
      | value (S.Then (first, second)) = (ignore (value first); value second)
      | value (S.Call (callee, arguments)) = call (callee, map value arguments)
      | value (S.Binary (operator, left, right)) = let
          val (a, b) = (value left, value right)
        in
          into (fn slot => Binary (operator, slot, a, b))
        end
      | value (S.If (condition, yes, no)) = let
          val (result, otherwise, done) = (next slots, next labels, next labels)
        in
          emit (JumpIfZero (value condition, otherwise));
          emit (Move (result, value yes));
          app emit [Jump done, Label otherwise];
          emit (Move (result, value no));
          emit (Label done);
          result
        end

    val result = value body
  in
    if length parameters > 6 then raise Mistake (name ^ " has more than six parameters")
    else {name = symbol name, parameters = length parameters, slots = !slots, body = rev (!code), result = result}
  end

  fun program functions = map (function (functions, ref 0)) functions
end
