structure Lazy = struct
  (* A function that computes its value at the first call and remembers it. *)
  fun once compute = let
    val cell = ref NONE
  in
    fn () =>
      case !cell of
        SOME value => value
      | NONE => let val value = compute () in cell := SOME value; value end
  end
end
