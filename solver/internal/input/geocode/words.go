package geocode

import (
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/input/sheet"
)

// The words of addresses, folded.
const (
	// kindsAfter follow the name, as in English.
	kindsAfter sheet.Glossary = "street st str,avenue ave av avn avda avenida,road rd,drive dr drv,lane ln,court ct crt,place pl,terrace ter terr tce," +
		"boulevard blvd bvd bulevar,circle cir circ,square sq,parkway pkwy pky,highway hwy,turnpike tpk tpke,park pk,way wy,trail trl," +
		"crescent cres,close cl,alley aly,landing lndg,plaza plz pza,gardens gdns,heights hts,extension ext,row,mews,loop,path,walk"
	// kindsBefore lead the name, as in Portuguese and Spanish.
	kindsBefore sheet.Glossary = "rua r,avenue av ave avda avd avenida,travessa tv trav travesia,alameda al,estrada est estr,rodovia rod,praca pc pca pr," +
		"largo lg lgo,beco bc,viela,servidao,acesso ac,ladeira ld,calle c cl cll,carrera cra kr,carretera ctra,camino cno caminho," +
		"paseo po pso,pasaje pje psje passagem,plaza pl plz pza,boulevard blvd bulevar,calzada calz,via,viale vle,piazza,corso"
	shortWords sheet.Glossary = "north n,south s so,east e,west w,northeast ne,northwest nw,southeast se,southwest sw,mount mt,fort ft,saint st," +
		"doutor dr doctor,doutora dra doctora,professor prof profesor,professora profa profesora,santa sta,santo sto," +
		"general gen gal gral,coronel cel cnel,presidente pres pdte,marechal mal,engenheiro eng,padre pe,senador sen,deputado dep," +
		"governador gov,capitao cap capitan,tenente ten teniente tte,senhora sra senora,visconde visc,almirante alm,junior jr," +
		"1 first primeiro primeira primero primera,2 second segundo segunda dois,3 third tres,4 fourth quatro,5 fifth cinco," +
		"6 sixth seis,7 seventh sete siete,8 eighth oito,9 ninth nove nueve,10 tenth dez diez,11 eleventh onze,12 twelfth doze doce," +
		"13 treze,14 quatorze catorze,15 quinze xv,20 vinte veinte"
	linkWords sheet.Glossary = "de,da,do,das,dos,del,la,las,los,el,of,the"
	// flatWords start the part of an address that is inside the house.
	flatWords sheet.Glossary = "apt,apartment,apto,ap,apartamento,unit,suite,ste,flat,floor,fl,room,bloco,bl,casa,fundos,andar,sala,piso,depto,dpto,lote,lt"
	// numberWords stand before a house number.
	numberWords sheet.Glossary = "n,no,nr,nro,num,numero"
	ordinalEnds sheet.Glossary = "st,nd,rd,th,o,a"
	cornerWords sheet.Glossary = "and,at,e,y,x,com,con,esquina,esq"
)

// mistypedKind gives the kind of street of which the word is a slip, such as "stret", or "".
func mistypedKind(groups sheet.Glossary, word string) string {
	for group := range strings.SplitSeq(string(groups), ",") {
		for spelling := range strings.SplitSeq(group, " ") {
			if len(spelling) > 4 && len(word) > 3 && slips(word, spelling, 1) <= 1 {
				return groups.Meaning(spelling)
			}
		}
	}
	return ""
}

// runTogether parts a word such as "mainstreet".
func runTogether(word string) (rest, kind string) {
	const leastLetters = 3
	for at := leastLetters; at < len(word)-leastLetters; at++ {
		if kind := kindsAfter.Meaning(word[at:]); kind != "" {
			return word[:at], kind
		}
	}
	return word, ""
}

// name is a street's name as it is compared.
type name struct {
	// kind is "street", "rua" or the like, or empty.
	kind  string
	words []string
	// joined is the words without spaces, and digits is its digits.
	joined, digits string
	// letters has a bit for each letter in joined, to rule most names out quickly.
	letters uint32
}

func nameOf(words []string) name {
	last := len(words) - 1
	if last > 1 && isCompass(words[last]) && kindsAfter.Has(words[last-1]) {
		words = slices.Concat(words[last:], words[:last])
	}
	before, after := kindsBefore.Meaning(words[0]), kindsAfter.Meaning(words[last])
	switch {
	case last == 0:
	case after != "" && (before == "" || len(words[0]) < 3 || last == 1):
		return newName(after, words[:last])
	case before != "":
		return newName(before, words[1:])
	}
	return newName("", words)
}

func isCompass(word string) bool {
	switch word {
	case "north", "south", "east", "west", "northeast", "northwest", "southeast", "southwest", "n", "s", "e", "w", "ne", "nw", "se", "sw":
		return true
	}
	return false
}

func newName(kind string, words []string) name {
	n := name{kind: kind}
	for i, word := range words {
		number, suffix := splitNumber(word)
		switch long := shortWords.Meaning(word); {
		case linkWords.Has(word) && i < len(words)-1:
			continue
		case number != "" && (suffix == "" || ordinalEnds.Has(suffix)):
			word = number
		case long != "" && (len(word) > 1 || len(words) > 1 && (i == 0 || i == len(words)-1)):
			word = long
		case i > 0 && kindsAfter.Has(word):
			word = kindsAfter.Meaning(word)
		}
		n.words = append(n.words, word)
	}
	n.joined = strings.Join(n.words, "")
	for _, letter := range n.joined {
		if n.letters |= 1 << (letter % 32); letter >= '0' && letter <= '9' {
			n.digits += string(letter)
		}
	}
	return n
}

// splitNumber gives a word's leading digits, without zeros in front, and the rest.
func splitNumber(word string) (number, rest string) {
	rest = strings.TrimLeft(word, "0123456789")
	return strings.TrimLeft(word[:len(word)-len(rest)], "0"), rest
}
