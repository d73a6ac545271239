//! Member functions: the built-ins that are called on a value.

use crate::catalogue::Catalogue;
use crate::cfdocs::Entry;
use crate::{Function, Session};

/// What a value is, as far as its member functions go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Array,
    Date,
    Image,
    Numeric,
    Query,
    Spreadsheet,
    String,
    Struct,
    Xml,
}

const SORTS: [(&str, Sort); 9] = [
    ("array", Sort::Array),
    ("date", Sort::Date),
    ("image", Sort::Image),
    ("numeric", Sort::Numeric),
    ("query", Sort::Query),
    ("spreadsheet", Sort::Spreadsheet),
    ("struct", Sort::Struct),
    ("string", Sort::String),
    ("xml", Sort::Xml),
];

/// The built-ins that are members although cfdocs does not say so. A name loses the sort with which it starts.
const UNMARKED: [(Sort, &str); 7] = [
    (Sort::Date, "daysInMonth daysInYear"),
    (
        Sort::Numeric,
        "abs aCos aSin atn bitAnd bitMaskClear bitMaskRead bitMaskSet bitNot bitOr bitSHLN bitSHRN bitXor booleanFormat \
        ceiling cos decrementValue exp fix floor incrementValue inputBaseN log log10 precisionEvaluate randomize randRange \
        round sgn sin sqr tan yesNoFormat",
    ),
    (Sort::Query, "queryConvertForGrid queryGetResult valueArray"),
    (
        Sort::Spreadsheet,
        "spreadsheetAddAutoFilter spreadsheetAddColumn spreadsheetAddFreezePane spreadsheetAddImage spreadsheetAddInfo \
        spreadsheetAddPageBreaks spreadsheetAddRow spreadsheetAddRows spreadsheetAddSplitPane spreadsheetCreateSheet \
        spreadsheetDeleteColumn spreadsheetDeleteColumns spreadsheetDeleteRow spreadsheetDeleteRows spreadsheetFormatCell \
        spreadsheetFormatCellRange spreadsheetFormatColumn spreadsheetFormatColumns spreadsheetFormatRow \
        spreadsheetFormatRows spreadsheetGetCellComment spreadsheetGetCellFormula spreadsheetGetCellValue \
        spreadsheetGetColumnCount spreadsheetInfo spreadsheetMergeCells spreadsheetReadBinary spreadsheetRemoveSheet \
        spreadsheetSetActiveSheet spreadsheetSetActiveSheetNumber spreadsheetSetCellComment spreadsheetSetCellFormula \
        spreadsheetSetCellValue spreadsheetSetColumnWidth spreadsheetSetFooter spreadsheetSetHeader spreadsheetSetRowHeight \
        spreadsheetShiftColumns spreadsheetShiftRows spreadsheetWrite",
    ),
    (
        Sort::String,
        "binaryDecode binaryEncode canonicalize charsetDecode charsetEncode cJustify compare compareNoCase decodeForHTML \
        decodeFromURL decrypt encodeForCSS encodeForHTML encodeForHTMLAttribute encodeForJavaScript encodeForURL \
        encodeForXML encodeForXMLAttribute encodeForXPath encrypt find findNoCase findOneOf formatBaseN generateSecretKey \
        getSafeHTML getToken hash htmlCodeFormat htmlEditFormat insert isSafeHTML jsStringFormat lCase left len \
        listContains listContainsNoCase listDeleteAt listEach listFirst listGetAt listInsertAt listLast listLen listMap \
        listQualify listReduce listRemoveDuplicates listRest listSetAt listValueCount listValueCountNoCase lJustify \
        lsIsCurrency lsIsDate lsIsNumeric lsParseCurrency lsParseDateTime lsParseEuroCurrency lsParseNumber lTrim mid \
        paragraphFormat parseDateTime reFind reFindNoCase reMatch reMatchNoCase removeChars repeatString replace \
        replaceList replaceListNoCase replaceNoCase reReplace reReplaceNoCase reverse right rJustify rTrim spanExcluding \
        spanIncluding stripCR toBase64 toBinary trim uCase urlDecode urlEncodedFormat val wrap xmlFormat",
    ),
    (Sort::Struct, "duplicate structGet structInsert structUpdate structValueArray"),
    (Sort::Xml, "duplicate xmlChildPos xmlElemNew xmlGetNodeType xmlHasChild xmlSearch xmlTransform xmlUpdate"),
];

impl Sort {
    /// By a type's name.
    pub fn named(name: &str) -> Option<Self> {
        SORTS.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1)
    }

    pub fn name(self) -> &'static str {
        SORTS.iter().find(|it| it.1 == self).map_or("", |it| it.0)
    }

    /// By what cfdocs calls a receiver, such as `someArray`.
    fn of_receiver(written: &str) -> Option<Self> {
        let written = written.to_ascii_lowercase();
        let others = [("qry", Self::Query), ("list", Self::String), ("str", Self::String), ("time", Self::Date)];
        SORTS.iter().chain(&others).find(|it| written.contains(it.0)).map(|it| it.1)
    }
}

#[derive(Clone)]
pub struct Member<'c> {
    pub entry: &'c Entry,
    /// `None` if any value has it.
    pub sort: Option<Sort>,
    pub name: String,
}

impl Member<'_> {
    pub fn receiver(&self) -> &'static str {
        self.sort.map_or("value", Sort::name)
    }

    /// It lacks the parameter that it is called on.
    pub fn function(&self) -> Function {
        let mut function = Function { name: self.name.clone(), ..self.entry.function.clone() };
        let mut names = function.parameters.iter().map(|it| &it.name);
        // A second parenthesis holds a callback's own parameters.
        let receiver = match self.entry.member.split('(').nth(1) {
            Some(written) => names.position(|name| {
                !written.split(|c: char| !c.is_alphanumeric()).any(|it| it.eq_ignore_ascii_case(name))
            }),
            None => names.position(|name| name.eq_ignore_ascii_case(self.receiver())).or(Some(0)),
        };
        receiver.filter(|&at| at < function.parameters.len()).map(|at| function.parameters.remove(at));
        function
    }
}

fn all(catalogue: &Catalogue) -> Vec<Member<'_>> {
    let marked = catalogue.all().filter_map(|entry| {
        let (receiver, name) = entry.member.split('(').next()?.rsplit_once('.')?;
        Some(Member { entry, sort: Sort::of_receiver(receiver), name: name.trim().to_owned() })
    });
    let unmarked = UNMARKED.iter().flat_map(|(sort, names)| names.split(' ').map(|name| (*sort, name)));
    let unmarked = unmarked.filter_map(|(sort, built_in)| {
        let name =
            built_in.strip_prefix(sort.name()).map_or(built_in.to_owned(), |it| it[..1].to_lowercase() + &it[1..]);
        Some(Member { entry: catalogue.function(built_in)?, sort: Some(sort), name })
    });
    marked.chain(unmarked).collect()
}

impl Session<'_> {
    /// Those of a sort, or of all sorts. The engine's own come first.
    pub(crate) fn members_of(&self, sort: Option<Sort>) -> Vec<Member<'_>> {
        let (mut members, mut seen) = (all(self.catalogue()), foldhash::HashSet::default());
        members.sort_by_key(|it| !self.engine_has(it.entry));
        members.retain(|it| {
            (sort.is_none() || it.sort.is_none() || it.sort == sort)
                && seen.insert((it.receiver(), it.name.to_lowercase()))
        });
        members
    }
}
