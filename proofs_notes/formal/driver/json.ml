(* JSON values, read from one line and written to one. A number keeps its text, so that it is read exactly. *)

type t =
  | Null
  | Bool of bool
  | Number of string
  | String of string
  | List of t list
  | Object of (string * t) list

(* An input that the driver cannot take; the text names the cause and the place. *)
exception Bad of string

let bad format = Printf.ksprintf (fun text -> raise (Bad text)) format

let parse line =
  let at = ref 0 in
  let fail expected = bad "not JSON: expected %s at byte %d" expected (!at + 1) in
  let take_while allowed =
    let start = !at in
    while !at < String.length line && allowed line.[!at] do incr at done;
    String.sub line start (!at - start)
  in
  let literal word =
    let n = String.length word in
    !at + n <= String.length line && String.sub line !at n = word && (at := !at + n; true)
  in
  let blanks () = ignore (take_while (String.contains " \t\r\n")) in
  let token word = blanks (); literal word in
  let expect word = if not (token word) then fail word in
  let code_unit () =
    let last = !at + 4 in
    let digits = take_while (fun c -> !at < last && String.contains "0123456789abcdefABCDEF" c) in
    if String.length digits = 4 then int_of_string ("0x" ^ digits) else fail "four hexadecimal digits"
  in
  let code_point () =
    let high = code_unit () in
    let code =
      if high land 0xFC00 = 0xD800 && literal "\\u" then
        let low = code_unit () in
        if low land 0xFC00 = 0xDC00 then 0x10000 + ((high - 0xD800) lsl 10) + low - 0xDC00 else high
      else high
    in
    if Uchar.is_valid code then Uchar.of_int code else fail "a whole surrogate pair"
  in
  let escapes =
    [ ("\\\"", '"'); ("\\\\", '\\'); ("\\/", '/'); ("\\b", '\b'); ("\\f", '\012');
      ("\\n", '\n'); ("\\r", '\r'); ("\\t", '\t') ]
  in
  let rec text buffer =
    Buffer.add_string buffer (take_while (fun c -> c <> '"' && c <> '\\'));
    if literal "\"" then Buffer.contents buffer
    else begin
      (match List.find_opt (fun (escape, _) -> literal escape) escapes with
       | Some (_, c) -> Buffer.add_char buffer c
       | None when literal "\\u" -> Buffer.add_utf_8_uchar buffer (code_point ())
       | None -> fail "the end of the string");
      text buffer
    end
  in
  let sequence close item =
    let rec more items =
      let items = item () :: items in
      if token "," then more items else (expect close; List.rev items)
    in
    if token close then [] else more []
  in
  let rec value () =
    if token "null" then Null
    else if token "true" then Bool true
    else if token "false" then Bool false
    else if token "\"" then String (text (Buffer.create 16))
    else if token "[" then List (sequence "]" value)
    else if token "{" then Object (sequence "}" member)
    else match take_while (String.contains "+-.0123456789eE") with "" -> fail "a value" | n -> Number n
  and member () =
    expect "\"";
    let key = text (Buffer.create 16) in
    expect ":";
    (key, value ())
  in
  let document = value () in
  blanks ();
  if !at < String.length line then fail "the end of the line" else document

let quote text =
  let escape c =
    if c < ' ' || c = '"' || c = '\\' || c = '\127' then Printf.sprintf "\\u%04x" (Char.code c)
    else String.make 1 c
  in
  "\"" ^ String.concat "" (List.map escape (List.of_seq (String.to_seq text))) ^ "\""

let rec show = function
  | Null -> "null"
  | Bool b -> string_of_bool b
  | Number n -> n
  | String text -> quote text
  | List items -> "[" ^ String.concat ", " (List.map show items) ^ "]"
  | Object members ->
    "{" ^ String.concat ", " (List.map (fun (key, v) -> quote key ^ ": " ^ show v) members) ^ "}"
