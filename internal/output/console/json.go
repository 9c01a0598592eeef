package console

import (
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A Document is the JSON form of some claims.
type Document struct {
	Claims []Entry `json:"claims"`
}

// An Entry is one claim. In a list it has no verdict and no detail.
type Entry struct {
	ID           string    `json:"id"`
	Verdict      string    `json:"verdict,omitempty"`
	Statement    string    `json:"statement"`
	Reading      string    `json:"reading"`
	Vacuous      bool      `json:"vacuous,omitempty"`
	Detail       string    `json:"detail,omitempty"`
	Description  string    `json:"description,omitempty"`
	Section      string    `json:"section,omitempty"`
	Place        string    `json:"place,omitempty"`
	Position     string    `json:"position"`
	Definitions  []string  `json:"definitions,omitempty"`
	Derived      []Derived `json:"derived,omitempty"`
	Certificates []string  `json:"certificates,omitempty"`
}

// Derived is one value of the working.
type Derived struct {
	Subject string   `json:"subject"`
	Value   string   `json:"value"`
	Notes   []string `json:"notes,omitempty"`
}

// ListJSON describes claims that were not checked.
func ListJSON(claims []*syntax.Claim) Document {
	results := make([]*checker.Result, len(claims))
	for i, claim := range claims {
		results[i] = &checker.Result{Claim: claim}
	}
	return ResultsJSON(results)
}

// ResultsJSON describes results.
func ResultsJSON(results []*checker.Result) Document {
	doc := Document{Claims: []Entry{}}
	for _, r := range results {
		c := r.Claim
		entry := Entry{
			ID: c.ID, Verdict: string(r.Verdict), Statement: r.Statement(), Reading: r.Reading(), Vacuous: r.Vacuous(), Detail: r.Detail,
			Description: c.Description, Section: c.Section, Place: c.Place, Position: c.Position(), Definitions: Definitions(r),
		}
		for _, w := range r.Working {
			entry.Derived = append(entry.Derived, Derived(w))
		}
		for _, certificate := range r.Certificates() {
			text := certificate.String()
			if entry.Certificates = append(entry.Certificates, text); len(text) <= certificateLength {
				entry.Detail += "\ncertificate: " + text
			}
		}
		for _, part := range r.Parts {
			for _, f := range part.Findings {
				entry.Certificates = append(entry.Certificates, f.Evidence...)
			}
		}
		doc.Claims = append(doc.Claims, entry)
	}
	return doc
}
