structure Parse : sig
  val program : string -> Syntax.function list
end = struct
  open Syntax

  val operators = [[("<", Less)], [("+", Add), ("-", Subtract)], [("*", Multiply), ("/", Divide)]]

  fun program text = let
    val rest = ref (Scan.tokens text)
    fun peek () = #1 (hd (!rest))
    fun take () = peek () before rest := tl (!rest)
    fun accept token = peek () = token andalso take () = token
    fun expected what = raise Mistake ("line " ^ number (#2 (hd (!rest))) ^ ": expected " ^ what)
    fun expect token = if accept token then () else expected token
    fun starts test = peek () <> "" andalso test (hd (explode (peek ())))
    fun name () = if starts Char.isAlpha then take () else expected "a name"

    (* After a left parenthesis. *)
    fun list item = let
      fun items () = item () :: (if accept "," then items () else (expect ")"; []))
    in
      if accept ")" then [] else items ()
    end

    fun expression () =
      if accept "if" then If (expression (), (expect "then"; expression ()), (expect "else"; expression ()))
      else binary operators

    and binary [] = operand ()
      | binary (level :: tighter) = let
          fun more left =
            case List.find (accept o #1) level of
              SOME (_, operator) => more (Binary (operator, left, binary tighter))
            | NONE => left
        in
          more (binary tighter)
        end

    and operand () =
      if accept "(" then sequence () before expect ")"
      else if starts Char.isDigit then Number (valOf (Int.fromString (take ())))
      else let val x = name () in if accept "(" then Call (x, list expression) else Variable x end

    and sequence () = let val first = expression () in if accept ";" then Then (first, sequence ()) else first end

    fun functions () =
      if peek () = "" then []
      else (expect "fun";
            {name = name (), parameters = (expect "("; list name), body = (expect "="; expression ())}
            :: functions ())
  in
    functions ()
  end
end
