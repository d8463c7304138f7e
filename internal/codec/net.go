package codec

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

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
