structure Scan : sig
  (* A token is a word, a number or one other character. Each comes with its line. *)
  val tokens : string -> (string * int) list
end = struct
  fun inWord c = Char.isAlphaNum c orelse c = #"_"

  fun span (keep, taken, c :: rest) =
        if keep c then span (keep, c :: taken, rest) else (implode (rev taken), c :: rest)
    | span (_, taken, []) = (implode (rev taken), [])

  fun scan (line, []) = [("", line)]
    | scan (line, #"\n" :: rest) = scan (line + 1, rest)
    | scan (line, #"#" :: rest) = scan (line, #2 (span (fn c => c <> #"\n", [], rest)))
    | scan (line, c :: rest) =
        if Char.isSpace c then scan (line, rest)
        else let val (token, rest) = if inWord c then span (inWord, [c], rest) else (str c, rest)
             in (token, line) :: scan (line, rest) end

  fun tokens text = scan (1, explode text)
end
