//! Time series, two-mode networks, and what comes with the nodes' names.

use super::*;

const SERIES: &str = "A,B,C / 1,2,5 / 2,1,3 / 3,4,1 / 6,5,-5";

fn rounded(mut network: Network) -> String {
    network.edges.iter_mut().for_each(|edge| edge.weight = (edge.weight * 1e4).round() / 1e4);
    edges(&network)
}

#[test]
fn time_series_become_pearson_correlations() {
    // The cross product of A and B is 10, and their sums of squares are 14 and 10.
    let expected = "A-B:0.8452 A-C:-1 B-C:-0.8452";
    for (text, transpose) in [
        (SERIES, false),
        (",A,B,C / 0,1,2,5 / 1,2,1,3 / 2,3,4,1 / 3,6,5,-5", false),
        ("time;A;B;note;C / 0,5;1;2;x;5 / 1;2;1;y;3 / 1,5;3;4;x;1 / 2;6;5;y;-5", false),
        ("A,1,2,3,6 / B,2,1,4,5 / C,5,3,1,-5", true),
        ("roi,t1,t2,t3,t4 / A,1,2,3,6 / B,2,1,4,5 / C,5,3,1,-5", true),
    ] {
        let network =
            read_with(text, "", |set| (set.layout, set.transpose) = (Some(Layout::Series), transpose));
        assert_eq!(rounded(network.unwrap()), expected, "{text}");
    }
    let choice = assert_refused(
        read("A,B,C,D / 1,2,5,0 / 2,1,3,0 / 3,4,1,0 / 6,5,-5,0 / ,7,,0", ""),
        "5 rows and 4 columns",
    )
    .choices
    .remove(0);
    let network = read_with("A,B,C,D / 1,2,5,0 / 2,1,3,0 / 3,4,1,0 / 6,5,-5,0 / ,7,,0", "", |set| {
        *set = choice.options
    })
    .unwrap();
    assert_noted(&network, "never vary, so their correlations are missing: \"D\"");
    assert_eq!((network.missing.len(), rounded(network).as_str()), (3, expected));
    assert_refused(
        read_with("A,B / 1,2 / 2,x / 3,1 / 4,4", "", |set| set.layout = Some(Layout::Series)),
        "line 3, column 2",
    );
}

#[test]
fn observations_leave_out_what_cannot_be_analysed() {
    let bytes = b"id,A,sex,K,B\ns1,1,f,7,2\ns2,2,m,7,NA\ns3,4,f,7,1";
    let series = read_series(File { name: "items.csv", bytes }, &ReadOptions::default()).unwrap();
    assert_eq!(
        format!("{:?} {:?}", series.names, series.values),
        r#"["A", "B"] [1.0, 2.0, 2.0, NaN, 4.0, 1.0]"#
    );
    assert!(
        ["not numbers: \"sex\"", "never vary: \"K\""]
            .iter()
            .all(|words| series.notes.concat().contains(words))
    );
}

#[test]
fn two_mode_networks_put_their_rows_first() {
    let graphml = r#"<graphml><key id="s" for="node" attr.name="bipartite"/><graph>
        <node id="a"><data key="s">0</data></node><node id="x"><data key="s">1</data></node><node id="y"><data key="s">1</data></node>
        <node id="b"><data key="s">0</data></node><node id="z"><data key="s">1</data></node>
        <edge source="x" target="a"/><edge source="a" target="y"/><edge source="b" target="z"/></graph></graphml>"#;
    for text in [",x,y,z / a,1,1,0 / b,0,0,1", "who,event / a,x / a,y / b,z", graphml] {
        let network =
            read_with(text, "", |set| (set.bipartite, set.header) = (true, Some(Header::Yes))).unwrap();
        assert_eq!(
            (edges(&network).as_str(), network.rows, network.measured_pairs()),
            ("a-x:1 a-y:1 b-z:1", Some(2), 6),
            "{text}"
        );
    }
    let numbered =
        read_with("1 1 / 2 1", "", |set| (set.bipartite, set.layout) = (true, Some(Layout::Edges))).unwrap();
    assert_eq!(edges(&numbered), "row 1-column 1:1 row 2-column 1:1");
    assert_refused(read_with("*Vertices 3 2 / *Edges / 1 2", "", |_| {}), "between \"1\" and \"2\"");
}

#[test]
fn hemisphere_is_offered_where_names_carry_it() {
    for names in [
        "L_a,R_a",
        "a_L,a.R",
        "lh.a,rh.a",
        "Left-a,Right-a",
        "7Networks_LH_Vis_1,7Networks_RH_Vis_1",
        "ctx-lh-a,ctx-rh-a",
    ] {
        let network = read(&format!("{names},Brain-Stem / 0,1,0 / 1,0,1 / 0,1,0"), "").unwrap();
        assert_eq!(column(&network, "hemisphere"), "leftrightneither", "{names}");
    }
    assert!(read("L,R / Paul R,Al", "").unwrap().attributes.is_empty());
}

#[test]
fn labels_come_as_lists_and_brainnet_nodes() {
    const BARE: &str = "0 1 0 / 1 0 1 / 0 1 0";
    for table in ["A / B / C", "A,B,C", "#atlas 3 / -1.5 2 3 1 1 A / 4 5 6 2 1 B / 7 8 9 1 1 C"] {
        assert_eq!(edges(&read(BARE, table).unwrap()), "A-B:1 B-C:1", "{table}");
    }
    let unnamed = read(BARE, "-1.5\t2\t3\t1\t1\t- / 4\t5\t6\t2\t1\t- / 7\t8\t9\t1\t1\t-").unwrap();
    assert_eq!(edges(&unnamed), "1-2:1 2-3:1");
    assert_eq!(unnamed.attribute("x").unwrap().numbers, Some(vec![-1.5, 4.0, 7.0]));
    assert_eq!(column(&read(BARE, "1 / 1 / 3").unwrap(), "column 1"), "113");
}

#[test]
fn each_cut_of_the_histogram_keeps_what_its_bars_count() {
    let text: String = (1..40).map(|node| format!("a,n{node},{}\n", (-1.4_f64).powi(node))).collect();
    let spread = read(&text, "").unwrap().spread.unwrap();
    assert!(spread.logarithmic);
    for bin in 1..spread.positive.len() {
        let network = read_with(&text, "", |set| set.threshold = Some(spread.cuts[bin])).unwrap();
        let counted: u32 = spread.positive[bin..].iter().chain(&spread.negative[bin..]).sum();
        assert_eq!((network.edges.len(), network.spread.as_ref()), (counted as usize, Some(&spread)));
    }
}
