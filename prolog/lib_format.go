package prolog

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var formatAtom, stringAtom = term.NewAtom("format"), term.NewAtom("string")

func defineFormat(d definer) {
	d.builtin("format", 3, func(m *Machine, args []term.Term) (bool, error) {
		s, err := formatted(m, args[1], args[2])
		if err != nil {
			return false, err
		}
		return unifySink(m, args[0], s)
	})
}

// Format returns the text that format/3 makes of a template and its arguments: a list, or a single
// term that is no list. The text starts in column 0. The default limits bound its size.
func Format(format, args term.Term) (string, error) {
	m, result := NewMachine(Limits{}), term.NewVar()
	defer m.Stop()
	m.StartGoal(libraryDatabase(), term.New(formatAtom, term.New(stringAtom, result), format, args))
	_, err := m.Next()
	s, _ := term.Deref(result).(term.String)
	return string(s), err
}

// A formatter carries out the directives of one template.
type formatter struct {
	page
	template string               // what is left of it
	args     []term.Term          // those not yet used
	varNames map[*term.Var]string // one naming for all the arguments
}

func formatted(m *Machine, template, args term.Term) (string, error) {
	f := formatter{page: page{m: m}}
	var err error
	if f.template, err = anyText(m, template); err != nil {
		return "", err
	}
	var end term.Term
	if f.args, end = term.Items(args); end != term.Nil {
		f.args = []term.Term{term.Deref(args)}
	}
	f.varNames = numberedNames(args)
	for more := true; more && err == nil; {
		var literal string
		literal, f.template, more = strings.Cut(f.template, "~")
		if err = f.write(literal); more && err == nil {
			err = f.directive()
		}
	}
	if err == nil && len(f.args) > 0 {
		err = formatError("too many arguments")
	}
	if err != nil {
		return "", err
	}
	return string(f.out), nil
}

func numberedNames(t term.Term) map[*term.Var]string {
	vars := term.Variables(t)
	names := make(map[*term.Var]string, len(vars))
	for i, v := range vars {
		names[v] = "_G" + strconv.Itoa(i+1)
	}
	return names
}

func formatError(message string) error { return isoError("format", term.NewAtom(message)) }

func formatArgumentError(letter rune, arg term.Term) error {
	return isoError("format_argument_type", asChars.character(letter), arg)
}

// nextRune returns 0 at the end of the template.
func (f *formatter) nextRune() rune {
	if f.template == "" {
		return 0
	}
	r, size := utf8.DecodeRuneInString(f.template)
	f.template = f.template[size:]
	return r
}

func (f *formatter) nextArg() (term.Term, error) {
	if len(f.args) == 0 {
		return nil, formatError("not enough arguments")
	}
	arg := f.args[0]
	f.args = f.args[1:]
	return arg, nil
}

// A parameter is the number between a tilde and its letter, or unknown.
type parameter int

func (p parameter) or(fallback int) int {
	if p == unknown {
		return fallback
	}
	return int(p)
}

func (f *formatter) parameter() (parameter, error) {
	const most = math.MaxInt / 16 // too much for any limit, yet safe to add to
	switch {
	case strings.HasPrefix(f.template, "`"):
		f.nextRune()
		return parameter(f.nextRune()), nil
	case strings.HasPrefix(f.template, "*"):
		f.nextRune()
		arg, _ := f.nextArg()
		if n, ok := arg.(term.Int); ok && n >= 0 {
			return parameter(min(n, most)), nil
		}
		return 0, formatError("no or negative integer for `*' argument")
	}
	p := parameter(unknown)
	for f.template != "" && '0' <= f.template[0] && f.template[0] <= '9' {
		p = min(10*max(p, 0)+parameter(f.nextRune()-'0'), most)
	}
	return p, nil
}

func (f *formatter) directive() error {
	p, err := f.parameter()
	if err != nil {
		return err
	}
	letter := f.nextRune()
	switch letter {
	case '~':
		return f.write("~")
	case 'n':
		return f.repeat('\n', p.or(1))
	case 'N':
		return f.repeat('\n', min(f.column, 1))
	case 't':
		fill, err := characterArg(term.Int(p.or(' ')))
		f.markFill(fill)
		return err
	case '|':
		return f.padTo(p.or(f.column))
	case '+':
		return f.padTo(f.lastStop + p.or(8))
	}
	if !strings.ContainsRune("wpqkascidDrRefg", letter) {
		return isoError("existence_error", term.NewAtom("format_character"), asChars.character(letter))
	}
	arg, err := f.nextArg()
	if err != nil {
		return err
	}
	if letter == 'c' {
		r, err := characterArg(arg)
		if err != nil || !isNumeric(arg) {
			return formatArgumentError(letter, arg)
		}
		return f.repeat(r, p.or(1))
	}
	s, err := f.argumentText(letter, p, arg)
	if err != nil {
		return err
	}
	return f.write(s)
}

func (f *formatter) argumentText(letter rune, p parameter, arg term.Term) (string, error) {
	m := f.m
	_, isCompound := arg.(*term.Compound)
	_, isCell := term.Match(arg, term.Cons, 2)
	switch letter {
	case 'i':
		return "", nil
	case 'w', 'p', 'q':
		return writtenText(m, arg, text.Options{Quoted: letter != 'w', NumberVars: true, VarNames: f.varNames})
	case 'k':
		return writtenText(m, arg, text.Options{Quoted: true, IgnoreOps: true, Letters: true})
	case 'a', 's':
		if unbound(arg) || isCompound && (letter == 'a' || !isCell) {
			return "", formatArgumentError(letter, arg)
		}
		if letter == 'a' {
			return atomicText(m, arg, "atomic")
		}
		return anyText(m, arg)
	}
	number, err := m.evaluate(arg)
	if err == nil {
		err = chargeText(m, 4*p.or(0))
	}
	if err != nil {
		return "", err
	}
	return formatNumber(m, letter, p, number)
}

func formatNumber(m *Machine, letter rune, p parameter, number term.Term) (string, error) {
	x, isFloat := number.(term.Float)
	switch {
	case isFloat && strings.ContainsRune("efg", letter):
		return formatFloat(float64(x), byte(letter), p.or(6)), nil
	case isFloat:
		return "", formatArgumentError(letter, number)
	}
	n := bigInteger(number)
	if err := charge(m, n.BitLen(), n.BitLen()); err != nil {
		return "", err
	}
	switch letter {
	case 'd', 'D':
		return fixedPoint(n, p.or(0), letter == 'D'), nil
	case 'r', 'R':
		radix := p.or(8)
		if radix < 2 || radix > 36 {
			return "", domainError("radix", term.Int(radix))
		}
		if letter == 'R' {
			return strings.ToUpper(n.Text(radix)), nil
		}
		return n.Text(radix), nil
	case 'f':
		return strings.TrimSuffix(n.String()+"."+strings.Repeat("0", p.or(6)), "."), nil
	}
	return new(big.Float).SetInt(n).Text(byte(letter), p.or(6)), nil
}

func formatFloat(x float64, letter byte, digits int) string {
	s := strconv.FormatFloat(x, letter, digits, 64)
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return strings.ToLower(strings.TrimPrefix(s, "+"))
	}
	return s
}

// fixedPoint writes n with a point before its last decimals digits, and if grouped a comma at every thousand.
func fixedPoint(n *big.Int, decimals int, grouped bool) string {
	var s []byte
	digits, negative := strings.CutPrefix(n.String(), "-")
	if negative {
		s = append(s, '-')
	}
	digits = strings.Repeat("0", max(decimals+1-len(digits), 0)) + digits
	whole := len(digits) - decimals
	for i := range len(digits) {
		switch {
		case i == whole:
			s = append(s, '.')
		case grouped && 0 < i && i < whole && (whole-i)%3 == 0:
			s = append(s, ',')
		}
		s = append(s, digits[i])
	}
	return string(s)
}
