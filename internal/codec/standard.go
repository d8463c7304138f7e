package codec

import (
	"encoding"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"time"
)

func timeCodec(layout string) *Codec {
	zero := time.Time{}.Format(time.RFC3339)
	if layout != "" {
		zero = time.Time{}.Format(layout)
	}
	return &Codec{
		Name: "time", Zero: zero, Time: true,
		Parse: func(dst reflect.Value, text string) error {
			t, err := parseTime(layout, text)
			if err == nil {
				dst.Set(reflect.ValueOf(t).Convert(dst.Type()))
			}
			return err
		},
		Format: func(v reflect.Value) string {
			t := v.Convert(reflect.TypeOf(time.Time{})).Interface().(time.Time)
			if layout == "" {
				return t.Format(time.RFC3339Nano)
			}
			return t.Format(layout)
		},
	}
}

// timeByItsMethods is timeCodec("") for time.Time itself. It reaches package time
// through interfaces, so only a program that has such a field links that code.
var timeByItsMethods = Codec{
	Name: "time", Time: true, IsText: true,
	Parse: func(dst reflect.Value, text string) error {
		t := reflect.New(dst.Type())
		err := t.Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(regularTime(text)))
		if err == nil {
			dst.Set(t.Elem())
		}
		return refuseTime(anyTime, err)
	},
	Format: func(v reflect.Value) string {
		return v.Interface().(interface{ Format(layout string) string }).Format(time.RFC3339Nano)
	},
}

const anyTime = "a date or time such as 2006-01-02 or 2006-01-02T15:04:05Z"

func parseTime(layout, text string) (time.Time, error) {
	if layout == "" {
		t, err := time.Parse(time.RFC3339, regularTime(text))
		return t, refuseTime(anyTime, err)
	}
	t, err := time.Parse(layout, text)
	return t, refuseTime("a time written like "+layout, err)
}

// refuseTime words the error from parsing a time, if there is one.
func refuseTime(want string, err error) error {
	if err == nil {
		return nil
	}
	if detail, ok := err.(*time.ParseError); ok && strings.HasSuffix(detail.Message, "out of range") {
		want += detail.Message
	}
	return Refuse(err, "want %s", want)
}

// regularTime fills in what TOML, YAML and people leave out of RFC 3339: a date's
// zeros, the clock, its seconds, the zone, or the colon and minutes of that.
func regularTime(text string) string {
	text = strings.Replace(strings.ToUpper(text), " ", "T", 1)
	date, rest, hasClock := strings.Cut(text, "T")
	date = regularDate(date)
	if !hasClock {
		return date + "T00:00:00Z"
	}

	rest = strings.TrimLeft(rest, " ")
	zone := strings.TrimLeft(rest, "0123456789:.,")
	clock := strings.TrimSuffix(rest, zone)
	if strings.Count(clock, ":") == 1 {
		clock += ":00"
	}
	return date + "T" + clock + regularZone(strings.TrimLeft(zone, " "))
}

// regularDate writes 2024-3-5 as 2024-03-05.
func regularDate(date string) string {
	parts := strings.Split(date, "-")
	for i, part := range parts {
		if len(part) == 1 {
			parts[i] = "0" + part
		}
	}
	return strings.Join(parts, "-")
}

// regularZone writes a zone as Z, or in the form +01:00.
func regularZone(zone string) string {
	switch {
	case zone == "" || zone == "UTC":
		return "Z"
	case len(zone) == len("+1"):
		return zone[:1] + "0" + zone[1:] + ":00"
	case len(zone) == len("+01"):
		return zone + ":00"
	case len(zone) == len("+1:00") && zone[2] == ':':
		return zone[:1] + "0" + zone[1:]
	case len(zone) == len("+0100"):
		return zone[:3] + ":" + zone[3:]
	}
	return zone
}

// These two types of package net are byte slices with no parser. They are known by
// name and parsed here, since importing net would link it into every program.

func netCodec(typ reflect.Type) *Codec {
	switch {
	case typ.PkgPath() != "net":
	case typ.Name() == "HardwareAddr":
		return octetCodec("mac", "a hardware address such as 02:00:5e:10:00:01", parseMAC)
	case typ.Name() == "IPMask":
		return octetCodec("mask", "a mask such as 255.255.255.0 or ffffff00", parseMask)
	}
	return nil
}

func octetCodec(name, want string, parse func(text string) []byte) *Codec {
	return &Codec{
		Name: name,
		Parse: func(dst reflect.Value, text string) error {
			octets := parse(text)
			if octets == nil && text != "" {
				return Refuse(strconv.ErrSyntax, "want %s", want)
			}
			dst.SetBytes(octets)
			return nil
		},
		Format: func(v reflect.Value) string {
			if v.Len() == 0 {
				return ""
			}
			return fmt.Sprint(v.Interface())
		},
	}
}

// parseMAC reads 6, 8 or 20 octets as 02:00:5e, 02-00-5e, 0200.5e10 or 02005e.
func parseMAC(text string) []byte {
	digits := text
	switch {
	case isGrouped(text, ":", 2):
		digits = strings.ReplaceAll(text, ":", "")
	case isGrouped(text, "-", 2):
		digits = strings.ReplaceAll(text, "-", "")
	case isGrouped(text, ".", 4):
		digits = strings.ReplaceAll(text, ".", "")
	}
	if octets := parseHex(digits); len(octets) == 6 || len(octets) == 8 || len(octets) == 20 {
		return octets
	}
	return nil
}

// isGrouped reports whether text is groups of one size, with sep between them.
func isGrouped(text, sep string, size int) bool {
	for _, group := range strings.Split(text, sep) {
		if len(group) != size {
			return false
		}
	}
	return true
}

func parseMask(text string) []byte {
	if octets := parseHex(text); len(octets) == 4 || len(octets) == 16 {
		return octets
	}
	if octets := parseOctets(strings.Split(text, "."), 10); len(octets) == 4 {
		return octets
	}
	return nil
}

func parseHex(digits string) []byte {
	var pairs []string
	for ; len(digits) >= 2; digits = digits[2:] {
		pairs = append(pairs, digits[:2])
	}
	if digits != "" {
		return nil
	}
	return parseOctets(pairs, 16)
}

func parseOctets(numbers []string, base int) (octets []byte) {
	for _, number := range numbers {
		n, err := strconv.ParseUint(number, base, 8)
		if err != nil {
			return nil
		}
		octets = append(octets, byte(n))
	}
	return octets
}

// Standard returns the codec of a standard type that has no fit parser of its own,
// or nil. A time is written in the layout, unless that is "".
func Standard(typ reflect.Type, layout string) *Codec {
	switch {
	case typ.Kind() != reflect.Struct:
		return netCodec(typ)
	case typ.ConvertibleTo(reflect.TypeOf(time.Time{})):
		return timeCodec(layout)
	case IsURL(typ):
		return &urlCodec
	}
	return nil
}

// The rest of this file knows types by their names. To mention one in code would link its
// methods into every program, and those of time.Time alone take 150 kB.

// LightStandard is Standard without layouts, URLs, and types that are defined from time.Time.
func LightStandard(typ reflect.Type, _ string) *Codec {
	if IsTime(typ) {
		return &timeByItsMethods
	}
	return netCodec(typ)
}

// IsTime reports whether typ is time.Time itself.
func IsTime(typ reflect.Type) bool { return typ.PkgPath() == "time" && typ.Name() == "Time" }

// IsTimeOrURL reports whether typ has the fields of a time.Time or of a url.URL.
func IsTimeOrURL(typ reflect.Type) bool {
	if typ.Kind() != reflect.Struct || typ.NumField() < 3 {
		return false
	}
	second, third := typ.Field(1), typ.Field(2)
	isTime := third.PkgPath == "time" && third.Type.String() == "*time.Location"
	isURL := second.Name == "Opaque" && third.Type.String() == "*url.Userinfo"
	return isTime || isURL
}
