package unparse

import (
	"regexp"
	"strings"
)

// languageWords are those of the modelling language, and its one predefined function that a written
// model calls. Neither format declares them.
const languageWords = `abs after_update and assert assign before_update bool branchpoint break broadcast case chan
	clock commit const continue deadlock default do double dynamic else exists exit false for forall gantt guard hybrid
	if imply import init int meta not numOf or priority probability process progress return scalar select spawn state
	string struct sum switch sync system trans true typedef urgent void while xor`

// The further names that utap, the parser of Uppaal 4 and 5, takes for its own. Some are so only in
// a query or in one version; to rename a word too many does no harm.
const (
	queryWords = `A E M R U W X IO Pmax Pr bounds consistency control control_t foreach imitate implementation inf
		loadStrategy location maxE maxPr minE minPr query rate refinement sat saveStrategy scenario simulate simulation
		specification strategy sup under`

	builtInFunctions = `acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp2 expm1 fabs
		fdim fint floor fma fmax fmin fmod fpclassify hypot ilogb isfinite isinf isnan isnormal isunordered ldexp lgamma
		ln log log10 log1p log2 logb nextafter pow random random_arcsine random_beta random_gamma random_normal
		random_poisson random_tri random_weibull round signbit sin sinh sqrt tan tanh tgamma trunc`

	predefined = `INT8_MIN INT8_MAX UINT8_MAX INT16_MIN INT16_MAX UINT16_MAX INT32_MIN INT32_MAX UINT32_MAX int8_t
		uint8_t int16_t uint16_t int32_t uint32_t FLT_MIN FLT_MAX DBL_MIN DBL_MAX M_E M_LOG2E M_LOG10E M_LN2 M_LN10 M_PI
		M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI M_SQRT2 M_SQRT1_2 __ET__ __RESET__`
)

// The names that each format cannot declare.
var (
	masKeywords = words(languageWords)
	xmlKeywords = words(languageWords, queryWords, builtInFunctions, predefined)
)

// temporalLetters matches a name that a global function cannot have, since AG (p) would call it.
var temporalLetters = regexp.MustCompile(`^[AEXFG]{1,4}$`)

func words(lists ...string) scope {
	s := scope{}
	for word := range strings.FieldsSeq(strings.Join(lists, " ")) {
		s[word] = true
	}
	return s
}
