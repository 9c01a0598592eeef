package resultant

import (
	"testing"

	"github.com/gfverify/gfverify/internal/base/gctest"
)

func TestMain(m *testing.M) { gctest.Main(m) }
