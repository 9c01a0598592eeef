package termfile

import "strings"

// oeisEntry reads the internal format of the OEIS: terms on the lines %S, %T and
// %U, or with their signs on %V, %W and %X, and the offset on %O. There are no
// rows if the file is in another format.
func oeisEntry(lines []cell) (rows []row, offset int, err error) {
	var signed []row
	var id, seen string
	for _, line := range lines {
		if len(line.text) < 3 || line.text[0] != '%' || !strings.Contains("ISTUVWXO", line.text[1:2]) || !strings.Contains(" \t", line.text[2:3]) {
			continue
		}
		kind, body := line.text[1], line.slice(3, len(line.text))
		if strings.HasPrefix(body.text, "A") {
			name := strings.FieldsFunc(body.text, isBlank)[0]
			if id != "" && name != id {
				return nil, 0, body.Errorf("the file holds several sequences, %s and %s; keep one", id, name)
			}
			id, body = name, body.slice(len(name), len(body.text))
		}
		if strings.IndexByte(seen, kind) >= 0 {
			return nil, 0, line.Errorf("this second %%%c line may begin another entry or belong to the first; keep one entry, with its terms on %%S, %%T and %%U", kind)
		}
		if strings.IndexByte("TUWX", kind) >= 0 && strings.IndexByte(seen, kind-1) < 0 {
			return nil, 0, line.Errorf("the terms of a %%%c line are missing before this one", kind-1)
		}
		seen += string(kind)
		r := splitRow(body)
		switch {
		case len(r.cells) == 0 || kind == 'I':
		case kind == 'O':
			var ok bool
			if offset, ok = r.cells[0].index(); !ok {
				return nil, 0, body.Errorf("the offset %s is no index", body.shown())
			}
		case kind >= 'V':
			signed = append(signed, r)
		default:
			rows = append(rows, r)
		}
	}
	if signed != nil {
		rows = signed
	}
	if rows == nil {
		offset = 0
	}
	return rows, offset, nil
}
