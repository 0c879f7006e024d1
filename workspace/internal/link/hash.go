package link

import (
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace/internal/digest"
)

func hashPlan(plan *Plan) digest.Sum {
	sum := digest.Sum(0).Bools(plan.Requested)
	for _, stage := range plan.Stages {
		sum = sum.Number(stage.Options.Fingerprint()).Int(int(stage.Presence)).Text(stage.Module).Text(stage.Missing).Text(stage.Extension).
			Sum(hashMissing(stage.NotFound)).Int(int(stage.Unchecked)).Bools(stage.InTests, stage.CHR, stage.Doubtful)
	}
	return sum
}

func hashMissing(m *program.Missing) digest.Sum {
	if m == nil {
		return 0
	}
	return digest.Sum(0).Text(m.Name).Text(m.Meant).Bools(m.Optional, m.Repeated)
}

// hashUnit adds up the hashes of a map's entries, which have no order.
func hashUnit(unit *Unit) digest.Sum {
	sum := digest.Sum(0).Text(string(unit.ID)).Text(unit.Library).Bools(unit.ExportsAll, unit.Incomplete)
	for key := range unit.Exports {
		sum += digest.Sum(1).Key(key)
	}
	for _, start := range slices.Concat(unit.Scripts, unit.programs) {
		sum = sum.Text(string(start.ID))
	}
	for _, missing := range unit.Lacks {
		sum = sum.Sum(hashMissing(missing))
	}
	for _, list := range unit.Lists {
		if list.From != "" {
			for _, key := range slices.Concat(list.Keys, list.Exports) {
				sum = sum.Key(key)
			}
		}
	}
	for _, imported := range unit.Imports {
		sum = sum.Text(imported.Spec.String()).Bools(imported.Reexport, imported.Filter.TakesAll(), imported.Header != nil)
		if imported.Unit != nil {
			sum = sum.Text(string(imported.Unit.ID))
		}
		if filter := imported.Filter; filter != nil {
			for key, source := range filter.Names {
				sum += digest.Sum(2).Key(key).Key(source)
			}
			for _, key := range filter.Hidden {
				sum = sum.Key(key)
			}
		}
	}
	return sum
}
