package syntax

import "context"

// parseText loads data as the named file, whatever the loader's files hold.
func (l *Loader) parseText(ctx context.Context, name string, data []byte) (*File, error) {
	parsed, err := l.parse(ctx, name, data)
	if err != nil {
		return nil, err
	}
	return parsed.file, nil
}
