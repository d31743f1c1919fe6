use super::read_list;
use crate::error::ErrorKind;

fn read(text: &str) -> String {
    let (first, terms) = read_list(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    format!("{first:?} {terms:?}")
}

#[test]
fn pasted_lists_give_their_terms() {
    let texts = [
        "1,-2,3/4,1500",
        " [1, -2, 3 / 4, 1500, ...]\n",
        "{1, −2, 3/4, 1_500…}",
        "1 -2 3/4 1500.",
        "1, -2,\n3/4, 1500",
        "value\r\n1\r\n-2.0\r\n\r\n3/4\r\n\"1,500\"\r\n",
        "a = [1; -2; 3/4; +1500] # four",
        "['1', '-2', '3/4', '1500']",
        "\"1,-2,3/4,1500\"",
        r#"{"terms": [1, -2, "3/4", 1500]}"#,
        "// saved\n{\"terms\": [1, -2, \"3/4\", 1500]}",
        "(1, -2, 3/4, 1500)",
    ];
    texts.iter().for_each(|text| assert_eq!(read(text), "None [1, -2, 3/4, 1500]", "{text}"));
}

#[test]
fn tables_bring_their_first_index() {
    let texts = [
        "# A comment, 7 8\r\n-1 100\r\n\r\n0\t200 # more\r\n1 300",
        "n,a(n)\n-1,100\n0,200\n1,300\n,\n",
        "sep=;\nTable 1;;\n\"n\";\"a(n)\";\n\"-1\";\"100\";\n0;=\"200\";\n1;300;\n",
        r#"{"from": -1, "terms": ["100", "200", "300"]}"#,
    ];
    texts.iter().for_each(|text| assert_eq!(read(text), "Some(-1) [100, 200, 300]", "{text}"));
}

#[test]
fn what_is_doubtful_is_refused_by_name() {
    let cases = [
        ("n,a(n)\n0,1\n1,1.2E+15\n", "`1.2E+15` has been rounded"),
        ("1, 0.5, 2", "`0.5` is a decimal"),
        ("0 1\n1 1\n3 2\n4 5", "the index 2"),
        ("0 1\n1 1\n2\n3 5", "without a term"),
        ("0,1,1\n1,1,2\n2,2,3", "third column"),
        ("1, 25, 1,250, 31,250", "`250` may be a term"),
        ("n,a(n)\nx,1\n1,1\n2,2", "`x` is not"),
        ("n,a(n)\n0,\n1,\n2,", "without a term"),
        ("value\nNaN\n1\n2", "`NaN` is not"),
        ("1\n#NUM!\n2", "`#NUM!` is not"),
        ("n,a(n)\n0,1\n1,(1)\n2,2", "`(1)` is in brackets"),
        ("(1)\n2\n3", "`(1)` is in brackets"),
        ("1\n2\n(5)", "`(5)` is in brackets"),
        ("1,,2,3", "empty place"),
        ("[[0, 1], [1, 1]]", "bracket"),
        ("1, 2, ..., 9", "`...` is not"),
        ("1, 2/0", "zero denominator"),
        ("# nothing", "no terms"),
        (r#"{"terms": [123456789012345678901234]}"#, "must be a string"),
    ];
    for (text, complaint) in cases {
        let error = read_list(text).unwrap_err();
        assert!(error.kind() == ErrorKind::Syntax && error.message().contains(complaint), "{text}: {error}");
    }
}

#[test]
fn an_error_in_any_short_text_marks_a_place_in_it() {
    let letters = ['1', ',', '"', '\n', '/', '…', 'a', '=', ' '];
    for code in 0..9usize.pow(5) {
        let text: String = (0..5).map(|place| letters[code / 9usize.pow(place) % 9]).collect();
        assert!(read_list(&text).err().and_then(|error| error.span()).is_none_or(|span| text.get(span).is_some()));
    }
}
