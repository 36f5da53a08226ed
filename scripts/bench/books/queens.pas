program queens;
var row: array [0..9] of integer;
    size, found: integer;

function safe(col, r: integer): boolean;
var i: integer; ok: boolean;
begin
  ok := 1 = 1;
  for i := 1 to col - 1 do
    if (row[i] = r) or (row[i] - r = col - i) or (r - row[i] = col - i) then ok := 1 = 0;
  safe := ok
end;

procedure place(col: integer);
var r: integer;
begin
  if col > size then found := found + 1
  else for r := 1 to size do
    if safe(col, r) then begin row[col] := r; place(col + 1) end
end;

begin
  for size := 1 to 7 do begin found := 0; place(1); writeln(size:2, found:4) end
end.
