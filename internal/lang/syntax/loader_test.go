package syntax

import "context"

// parseText loads data as the file "f", whatever the loader's files hold.
func (l *Loader) parseText(ctx context.Context, data []byte) (*File, error) {
	parsed, err := l.parse(ctx, "f", data)
	if err != nil {
		return nil, err
	}
	return parsed.file, nil
}
