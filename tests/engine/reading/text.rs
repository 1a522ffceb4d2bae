//! Delimited text, node tables and preparation.

use super::*;
use crate::running::seeded;
use proptest::collection::vec;
use proptest::prelude::*;

#[test]
fn a_named_matrix_reads_the_same_however_it_was_saved() {
    for text in [
        ",A,B,C / A,0,0.5,0 / B,0.5,0,2 / C,0,2,0",
        "region\tA\tB\tC\r\nA\t0\t5e-1\t0\r\nB\t.5\t0\t2.0\r\nC\t0\t+2\t0\r\n",
        "\u{feff};A;B;C\rA;0;0,5;0\rB;0,5;0;2\rC;0;2;0",
        "sep=; / A;B;C / 0;0,5;0 / 0,5;0;2 / 0;2;0",
        "\"\",\"A\",\"B\",\"C\" / \"A\",0,\"0,5\",0 / \"B\",\"0,5\",0,2 / \"C\",0,2,0",
        "\"A\" \"B\" \"C\" / \"A\" 0 0.5 0 / \"B\" 0.5 0 2 / \"C\" 0 2 0",
        "A,0,0.5,0 / B,0.5,0,2 / C,0,2,0",
        "# exported / Subject 1,,, /  / ,A,B,C, / A,0,0.5,0, / ,,, / B,0.5,0,2, / C,0,2,0,",
        ",C,A,B / A,0,0,0.5 / B,2,0.5,0 / C,0,0,2",
        ",A,B,C / 0,0,0.5,0 / 1,0.5,0,2 / 2,0,2,0",
        ",A,B,C / A,Inf,0.5,0 / B,0.5,NaN,2 / C,0,2,15",
        ",A,B,C / A,-,0.5,0 / B,,-,2 / C,,,-",
        ",A,B,C / A,1 / B,0.5,1 / C,0,2,1",
    ] {
        assert_eq!(
            edges(&read(text, "").unwrap_or_else(|problem| panic!("{text}: {problem}"))),
            "A-B:0.5 B-C:2",
            "{text}"
        );
    }
}

#[test]
fn encodings_are_recognised() {
    let text = "Zoë,Léa\nLéa,Åke\n";
    let little: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let legacy: Vec<_> = text.chars().map(|letter| letter as u8).collect();
    for bytes in [text.as_bytes(), &little, &big, &legacy] {
        assert_eq!(read_bytes(bytes).unwrap().names, ["Zoë", "Léa", "Åke"]);
    }
    assert_noted(&read_bytes(&legacy).unwrap(), "Windows-1252");
    assert_refused(read_bytes(&[text.as_bytes(), b"L\xE9a,Tom"].concat()), "line 3: The file is UTF-8");
}

#[test]
fn names_that_look_the_same_are_the_same_or_noted() {
    assert_eq!(read("Léa M,Tom / Le\u{301}a\u{a0}M,Ann", "").unwrap().names, ["Léa M", "Tom", "Ann"]);
    assert_noted(
        &read("Ann,Tom / TOM,Bo", "").unwrap(),
        "\"Tom\" and \"TOM\" look alike, but count as two nodes",
    );
    assert_noted(&read("a,b", "name,lobe / a,Frontal / b,frontal").unwrap(), "two groups of \"lobe\"");
}

#[test]
fn numbers_can_be_names_or_weights() {
    for (text, expected) in [
        ("1 2 / 2 3", "1-2:1 2-3:1"),
        ("0 1 / 1 0", "1-2:1"),
        (",10,20,30 / 10,0,1,0 / 20,1,0,1 / 30,0,1,0", "10-20:1 20-30:1"),
        (",1,2,3 / 2,1,0,1 / 1,0,1,0 / 3,0,1,0", "2-1:1 2-3:1"),
        ("2,1.0 / 1,3.0 / 3,4.0", "2-1:1 1-3:1 3-4:1"),
        ("0,1,2 / 0,1,0 / 1,0,1 / 0,1,0", "0-1:1 1-2:1"),
        (",5,7 / 5,,2 / 7,2,", "1-2:5 1-3:7 2-3:2"),
        ("source,target,weight / 1,2,1 / 2,3,1 / 3,4,2", "1-2:1 2-3:1 3-4:2"),
    ] {
        assert_eq!(edges(&read(text, "").unwrap()), expected, "{text}");
    }
}

#[test]
fn one_triangle_is_undirected_and_not_halved() {
    let network = read("5,2,1 / 0,7,3 / 0,0,4", "").unwrap();
    assert_eq!(edges(&network), "1-2:2 1-3:1 2-3:3");
    assert_noted(&network, "upper triangle");
    assert_noted(&network, "diagonal");
    assert_eq!(
        edges(&read_with("0,2,1 / 0,0,3 / 0,0,0", "", |set| set.directed = true).unwrap()),
        "1>2:2 1>3:1 2>3:3"
    );
}

#[test]
fn rounding_is_symmetric_but_a_real_difference_is_asked_about() {
    assert!(!read("0,0.3 / 0.30000000000000004,0", "").unwrap().directed);
    let text = "0,0.2,1 / 0.6,0,1 / 1.1,1,0";
    let network = read(text, "").unwrap();
    assert!(network.inspect().directed);
    let problem = assert_refused(
        network.graph(),
        "line 1, column 2: The matrix is not symmetric: \"1\" → \"2\" is 0.2",
    );
    let answer = |choice: usize| {
        edges(&read_with(text, "", |set| *set = problem.choices[choice].options.clone()).unwrap())
    };
    assert_eq!(
        [0, 1, 2].map(answer),
        ["1-2:0.4 1-3:1.05 2-3:1", "1-2:0.6 1-3:1.1 2-3:1", "1-2:0.2 1-3:1 2-3:1"]
    );
}

#[test]
fn a_region_that_was_not_measured_is_missing_and_named() {
    for gap in ["NaN", "NA", "n/a", ""] {
        let network = read(&",A,B,C / A,0,?,1 / B,?,?,? / C,1,?,0".replace('?', gap), "").unwrap();
        assert_eq!(
            (edges(&network).as_str(), network.missing.as_slice()),
            ("A-C:1", [(0, 1), (1, 2)].as_slice())
        );
        assert_noted(&network, "Nothing was measured for \"B\"");
    }
}

#[test]
fn edge_lists_read_the_same_however_they_were_saved() {
    for text in [
        "a,b,2 / b,c,0.5",
        "a  b 2 / # a comment / b\tc 0.5 / c c 9",
        "Source;Target;Type;Id;Weight / a;b;Undirected;0;2 / b;c;Undirected;1;0,5",
        ",from,to,strength / 0,a,b,2 / 1,b,c,0.5",
        "subject,roi_a,roi_b,fa / s1,a,b,2 / s1,b,c,0.5",
        "weight,source,target / 2,a,b / 0.5,b,c",
        "left,right,fibres / a,b,2 / b,a,2 / c,b,0.5",
    ] {
        assert_eq!(edges(&read(text, "").unwrap()), "a-b:2 b-c:0.5", "{text}");
    }
    assert_eq!(edges(&read("gene1,gene2 / p,q", "").unwrap()), "p-q:1");
    assert_eq!(edges(&read("node1,node2 / node3,node4", "").unwrap()), "node1-node2:1 node3-node4:1");
    assert_eq!(edges(&read("#one,#two / #two,\"x, y\"", "").unwrap()), "#one-#two:1 #two-x, y:1");
    assert_noted(&read("a,b / b,a", "").unwrap(), "Merged 1 pair");
}

#[test]
fn each_question_is_settled_by_its_choices() {
    for (text, words, answers) in [
        ("a,b,0.5 / b,a,0.25", "line 2", ["a-b:0.75", "a-b:0.375", "a-b:0.5", "a>b:0.5 b>a:0.25"].as_slice()),
        ("a;b;1,234 / b;c;5", "decimals or thousands", &["a-b:1.234 b-c:5", "a-b:1234 b-c:5"]),
        ("from,to,fa,count / a,b,0.5,7", "2 columns hold numbers", &["a-b:0.5", "a-b:7", "a-b:1"]),
        (
            ",A,B,C / A,0,1, / B,1,0,1 / C,,1,0",
            "line 2, column 4: This cell is empty",
            &["A-B:1 B-C:1", "A-B:1 B-C:1"],
        ),
        (
            "1 2 5 / 2 3 1 / 1 3 2",
            "a matrix or a list",
            &["1>2:2 1>3:5 2>1:2 2>3:1 3>1:1 3>2:3", "1-2:5 1-3:2 2-3:1"],
        ),
    ] {
        let problem = assert_refused(read(text, ""), words);
        let found: Vec<_> = problem
            .choices
            .into_iter()
            .map(|choice| edges(&read_with(text, "", |set| *set = choice.options).unwrap()))
            .collect();
        assert_eq!(found, answers, "{text}");
    }
}

#[test]
fn faults_are_named_with_their_place() {
    for (text, words) in [
        ("", "net.csv: The file holds no data"),
        ("0,1,0,1 /  / 1,0,x,0 / 0,1,0,1 / 1,0,1,0", "net.csv, line 3, column 3: \"x\" is not a number"),
        ("0,1,0,1 / 1,0,1 / 0,1,0,1 / 1,0,1,0", "line 2: This row has 3 cells, where 4"),
        ("0,1,0,1 / 1,0,1,0,1 / 0,1,0,1 / 1,0,1,0", "line 2: This row has 5 cells, where 4"),
        ("0,1,0,1,1 / 1,0,1,0,0 / 0,1,0,1,1", "3 rows and 5 columns"),
        ("0,inf,0 / inf,0,1 / 0,1,0", "line 1, column 2: \"inf\" is not a finite"),
        (",A,B,B / A,0,1,0 / B,1,0,1 / B,0,1,0", "line 1, column 4: The name \"B\" is used twice"),
        (",A,B,D / A,0,1,0 / B,1,0,1 / C,0,1,0", "named \"D\", but its row is named \"C\""),
        ("0.5 / 0.2,0.1 / 0.3,0.4,0.6 / 0.1,0.2,0.3,0.9", "whether it includes the diagonal"),
        ("a,b / b,c / d / c,a", "line 3, column 2: An edge has only one end"),
        ("a,b / b,NA / c,a", "line 2, column 2: An edge has only one end"),
        ("s1,a,b / s1,b,c", "line 1, column 3: This column names nodes too"),
        ("a,b,1 / b,c / c,d,2", "line 2, column 3: This edge has no weight"),
        ("a,b / \"b,c / c,d / d,e / e,f", "line 2: A quotation mark"),
        (",A,B,C,D", "not a square matrix"),
        ("source,target", "The network has 0 nodes"),
        ("PK\u{3}\u{4}", "The zip is damaged"),
    ] {
        assert_refused(read(text, ""), words);
    }
}

const NAMED: &str = ",A,B,C / A,0,1,0 / B,1,0,1 / C,0,1,0";
const BARE: &str = "0,1,0 / 1,0,1 / 0,1,0";

#[test]
fn a_node_table_is_joined_by_name_or_by_position() {
    for (text, table, note) in [
        (NAMED, "name,lobe / C,y / A,x / B,x", "by name"),
        (NAMED, "name;lobe / Background;z / A;x / B;x / C;y", "Left out 1 row"),
        (NAMED, "index,region,lobe / 1,B,x / 2,A,x / 3,C,y", "by name"),
        (NAMED, "lobe / x / x / y", "by position"),
        (NAMED, "\"lobe\"\t\"size\" / \"A\"\tx\t1 / \"B\"\tx\t2 / \"C\"\ty\t3", "by name"),
        (BARE, "name,lobe / A,x / B,x / C,y", "by position"),
        ("B,A / B,C", "name,lobe / A,x / B,x / C,y", "by name"),
    ] {
        let network = read(text, table).unwrap_or_else(|problem| panic!("{table}: {problem}"));
        assert_eq!(
            (edges(&network).as_str(), column(&network, "lobe").as_str()),
            ("A-B:1 B-C:1", "xxy"),
            "{table}"
        );
        assert_noted(&network, note);
    }
    let indexed = read(",1,2,3 / 1,0,1,0 / 2,1,0,1 / 3,0,1,0", ",id,lobe / 1,3,y / 2,1,x / 3,2,NA").unwrap();
    assert_eq!(column(&indexed, "lobe"), "x?y");
    assert_eq!(read("a b", "a / b / c").unwrap().names, ["a", "b", "c"]);
    assert_eq!(
        read(BARE, "Left insula / Right insula / Brain stem").unwrap().names,
        ["Left insula", "Right insula", "Brain stem"]
    );
}

#[test]
fn a_node_table_is_never_cut_or_stretched_to_fit() {
    for (text, table, words) in [
        (
            BARE,
            "name,lobe / Background,z / A,x / B,x / C,y",
            "4 rows below its header, but net.csv has 3 nodes",
        ),
        (BARE, "name,lobe / A,x / B,x", "2 rows below its header, but net.csv has 3 nodes"),
        (
            NAMED,
            "name,lobe / A,x / b,x / C,y",
            "no row for 1 of the 3 nodes of net.csv: \"B\". It has \"b\" instead",
        ),
        (
            NAMED,
            "name,lobe / A,x / B,x / C,y / A,y",
            "nodes.csv, line 5, column 1: The name \"A\" is used twice",
        ),
    ] {
        assert_refused(read(text, table), words);
    }
    let network = read(NAMED, "name,lobe / A,x / B, / C,y").unwrap();
    assert_refused(network.complete_column("lobe"), "no value for 1 node: \"B\"");
    assert_refused(network.complete_column("Lobe"), "Choose one of \"lobe\"");
}

#[test]
fn dropped_files_are_told_apart() {
    let is_table = |text: &str| {
        guess_role(File { name: "", bytes: text.replace(" / ", "\n").as_bytes() }, &[]) == Role::Nodes
    };
    for text in [
        "name,lobe / A,x / B,x / C,y",
        "node,true / 1,1 / 2,1 / 3,2 / 4,2",
        "member,faction / 1,a / 2,b",
        "a / b",
        "name,side,lobe / A,l,x / B,r,x",
    ] {
        assert!(is_table(text), "{text}");
    }
    for text in [
        NAMED,
        BARE,
        "a,b / b,c / c,d",
        "source,target / a,b / c,d",
        "1 2 / 3 4 / 5 6",
        "A,B,C / 0,1,2 / 1,0,3 / 2,3,0",
        "A,B / 0.1,0.5 / 0.3,0.2 / 0.7,0.4 / 0.2,0.9 / 0.6,0.1",
    ] {
        assert!(!is_table(text), "{text}");
    }
}

#[test]
fn preparations_apply_in_order_and_are_noted() {
    let text = "a,b,0.5 / a,c,-0.8 / b,c,0.1 / c,d,0.5";
    let prepared = |set: fn(&mut ReadOptions)| read_with(text, "", set).unwrap();
    assert_eq!(edges(&prepared(|set| set.threshold = Some(0.5))), "a-b:0.5 a-c:-0.8 c-d:0.5");
    assert_eq!(edges(&prepared(|set| set.density = Some(0.17))), "a-c:-0.8");
    assert_noted(&prepared(|set| set.density = Some(0.33)), "1 more than asked for, because they tie at 0.5");
    assert_noted(&prepared(|set| set.density = Some(1.0)), "Only 4 of the 6 pairs");
    let binary = prepared(|set| (set.fisher, set.threshold, set.binarize) = (true, Some(0.54), true));
    assert_eq!(edges(&binary), "a-b:1 a-c:1 c-d:1");
    assert_noted(&binary, "including 1 negative weight");
    assert_eq!(prepared(|set| set.log = true).edges[0].weight, 1.5_f64.ln());
    assert_refused(
        read_with("a,b,1.2", "", |set| set.fisher = true),
        "between \"a\" and \"b\": Fisher's z cannot be taken of the weight 1.2",
    );
    assert_refused(read_with(text, "", |set| set.density = Some(20.0)), "0.2 for 20%");
    for choice in assert_refused(prepared(|_| {}).graph(), "The weight is 0.5").choices {
        assert!(read_with(text, "", |set| *set = choice.options).unwrap().graph().is_ok());
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_text_gives_a_sound_network_or_a_message(text in "[01,,;\n\n\"aN. \t#é-]{0,40}", table in "[12ab,,\n\n\" ]{0,20}") {
        match read(&text, &table) {
            Ok(network) => {
                let nodes = network.names.len() as u32;
                prop_assert!(network.edges.iter().all(|edge| edge.from != edge.to && edge.from.max(edge.to) < nodes && edge.weight.is_finite()));
                prop_assert!(network.attributes.iter().all(|attribute| attribute.codes.len() == network.names.len()));
            }
            Err(problem) => prop_assert!(problem.place.contains(".csv") && !problem.mend.is_empty()),
        }
    }

    #[test]
    fn any_symmetric_matrix_reads_back(
        weights in (3..7_usize).prop_flat_map(|size| vec(vec(prop_oneof![Just(0.0), Just(1.0), -9.0..9.0_f64], size), size)),
        separator in prop::sample::select(vec![",", ";", "\t", " "]),
        header: bool,
        row_names: bool,
    ) {
        let size = weights.len();
        let weight = |u: usize, v: usize| weights[u.min(v)][u.max(v)];
        let line = |name: String, cells: Vec<String>| if row_names { [vec![name], cells].concat() } else { cells }.join(separator);
        let mut lines: Vec<_> = (0..size).map(|u| line(format!("n{u}"), (0..size).map(|v| weight(u, v).to_string()).collect())).collect();
        if header {
            lines.insert(0, line(String::new(), (0..size).map(|v| format!("n{v}")).collect()));
        }
        let network = read_bytes(lines.join("\n").as_bytes()).unwrap();
        let pairs = (0..size).flat_map(|u| (u + 1..size).map(move |v| (u, v)));
        let expected: Vec<_> = pairs.map(|(u, v)| (u as u32, v as u32, weight(u, v))).filter(|edge| edge.2 != 0.0).collect();
        prop_assert_eq!(network.edges.iter().map(|edge| (edge.from, edge.to, edge.weight)).collect::<Vec<_>>(), expected);
        prop_assert_eq!(network.names.len(), size);
    }
}
