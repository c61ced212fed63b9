//! Edge lists, and the formats of graph programs.

use epigrowth::description::Weights;
use epigrowth::{ContactGraph, Error, NodeName};
use epigrowth_io::{read_graph, read_weighted_graph};

use crate::{assert_refused, document, strings};

/// The degrees of a triangle with one more node hanging from a corner.
const TRIANGLE_WITH_A_TAIL: [(u64, f64); 3] = [(1, 1.0), (2, 2.0), (3, 1.0)];

fn read(text: &str) -> Result<ContactGraph, Error> {
    read_graph(document(text), &[], &[])
}

fn has_note(graph: &ContactGraph, code: &str) -> bool {
    graph.summary().notes.iter().any(|note| note.code() == code)
}

#[test]
fn each_format_gives_the_same_graph() {
    let formats = [
        ("SNAP", "# Nodes: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t1\n3\t4\n"),
        ("NetworkX", "a b {}\nb c {'kind': 'at home'}\nc a {}\nc d {}\n"),
        ("Gephi", "Id,Source,Target\n0,Ann Lee,Bo\n1,Bo,Cy\n2,Cy,Ann Lee\n3,Cy,Di\n"),
        ("R's numbers", "from,to\n1e+05,2\n2.0,3\n3,100000\n3,4\n"),
        (
            "Matrix Market",
            "%%MatrixMarket matrix coordinate real symmetric\n4 4 5\n2 1 1\n3 2 1\n3 1 1\n4 3 1\n4 1 0\n",
        ),
        ("spells", "onset,terminus,tail,head\n0,5,1,2\n0,6,2,3\n1,7,3,1\n2,8,3,4\n"),
        ("a first id that is a usual header", "ego ann\nann bo\nbo ego\nbo cy\n"),
        ("Pajek's matrix", "*Vertices 4\n*Matrix\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n"),
        (
            "GML under a comment",
            "comment \"by hand\"\ngraph [ edge [ source 1 target 2 ] edge [ source 2 target 3 ]\n\
             edge [ source 3 target 1 ] edge [ source 3 target 4 ] ]",
        ),
        (
            "GraphML, whose ids are text",
            "<graphml><graph><edge source='1' target='1.0'/><edge source='1.0' target='01'/>\
             <edge source='01' target='1'/><edge source='01' target='1e0'/></graph></graphml>",
        ),
        ("Pajek", "*Vertices 4\n1 \"a b\"\n*Edges\n1 2\n*Edgeslist\n3 1 2 4\n"),
        (
            "GML",
            "graph [ node [ id 1 label \"a ] b\" graphics [ id 9 ] ]\n\
             node [ id 2 ] node [ id 3 ] node [ id 4 ]\n\
             edge [ source 1 target 2 ] edge [ target 3 source 2 ]\n\
             edge [ source 3 target 1 ] edge [ source 3 target 4 ] ]",
        ),
        (
            "GraphML",
            "<graphml><graph><node id='a&amp;'/><node id='b'/><node id='c'/><node id='d'/>\
             <edge source='a&amp;' target='b'/><edge source='b' target='c'/>\
             <edge source='c' target='a&#38;'/><edge source='c' target='d'/></graph></graphml>",
        ),
    ];
    for (format, text) in formats {
        let graph = read(text).expect(format);
        assert_eq!(graph.degrees().counts(), TRIANGLE_WITH_A_TAIL, "{format}");
    }
}

#[test]
fn nodes_keep_their_names_and_a_leading_zero_makes_a_name() {
    let graph = read("from,to\n007,7\n7,Zoë\n").unwrap();
    let names: Vec<NodeName> = (0..3).map(|node| graph.name(node).unwrap().clone()).collect();
    let text = |name: &str| NodeName::Text(name.into());
    assert_eq!(names, [text("007"), NodeName::Number(7), text("Zoë")]);
}

#[test]
fn a_long_ring_of_small_and_huge_ids_stays_a_ring() {
    let id = |node: u64| if node.is_multiple_of(3) { node + (1 << 40) } else { node };
    let text: String =
        (0..2000).map(|node| format!("{} {}\n", id(node), id((node + 1) % 2000))).collect();
    let graph = read(&text).unwrap();
    assert_eq!(graph.degrees().counts(), [(2, 2000.0)]);
    assert_eq!(graph.summary().components, 1);
}

#[test]
fn columns_and_conditions_pick_the_edges() {
    let text = "t,i,j,metres\n0,1,2,1\n0,2,3,4\n0,1,4,4.5\n1,3,1,2\n1,2,4,NA\n1,3,4,0\n";
    let graph =
        read_graph(document(text), &strings(&["i", "3"]), &strings(&["metres<=4"])).unwrap();
    assert_eq!(graph.degrees().counts(), TRIANGLE_WITH_A_TAIL);
    assert!(has_note(&graph, "filtered"));
}

#[test]
fn what_is_ignored_or_suspect_gets_a_note() {
    let notes = [
        ("weighted", "from,to,weight\na,b,2\nb,c,5\n"),
        ("directed", "*Vertices 3\n*Arcs\n1 2\n2 3\n"),
        ("two-sided", "% bip unweighted\n1 1\n1 2\n"),
        ("suspect-ids", "from,to\nJosé,Bo\nBo,jose\n"),
        ("maybe-header", "who,whom\na,b\nb,c\n"),
    ];
    let plain = read("from,to\na,b\nb,c\n").unwrap();
    for (code, text) in notes {
        assert!(has_note(&read(text).unwrap(), code), "{code}");
        assert!(!has_note(&plain, code), "{code}");
    }
}

#[test]
fn what_would_give_a_wrong_graph_is_refused() {
    assert_refused(read("0,1,1\n1,0,0\n1,0,0\n"), "adjacency matrix", Some(1));
    assert_refused(read("20 1 2\n20 2 3\n40 3 1\n"), "start with a time", Some(1));
    assert_refused(read("from,to\n1,2\n2,NA\n"), "one end of this edge is missing", Some(3));
    assert_refused(read("from,to\n1,2\n2,1.2E+15\n"), "rounded this long id", Some(3));
    assert_refused(read("*Vertices 2\n*Edges\n1 3\n"), "from 1 to 2", Some(3));
    let cut_short = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n";
    assert_refused(read(cut_short), "declares 2 entries but has 1", None);
}

#[test]
fn a_table_of_another_shape_is_no_edge_list() {
    let shapes = [
        ("matrix", ",a,b,c\na,0,2,3\nb,2,0,0\nc,3,0,0\n"),
        (
            "matrix",
            "age,young,middle,old\nyoung,7.1,2.2,0.4\nmiddle,1.9,5.3,1.1\nold,0.5,1.6,2.4\n",
        ),
        ("adjacency list", "1 2 3 4 5\n2 3 4\n3 5\n4 5 1 2\n"),
        ("as a tuple would", "(0, 0) (0, 1)\n(0, 1) (1, 1)\n"),
        ("row number", "\"1\" 5 9\n\"2\" 5 7\n\"3\" 9 7\n\"4\" 7 6\n\"5\" 6 5\n"),
        ("is JSON", "{\"nodes\": [1, 2],\n \"links\": [[1, 2]]}"),
        ("is JSON", "[[1, 2],\n [2, 3]]"),
    ];
    for (words, text) in shapes {
        let error = read(text).expect_err(text);
        assert!(error.message().contains(words), "{text}\n{error}");
    }
}

#[test]
fn an_id_is_never_invented_merged_or_skipped() {
    assert_refused(read("from,to\nAnn,None\n"), "one end of this edge is missing", Some(2));
    assert_refused(read("a\tb\n%41\tb\nb\tc\n"), "starts as a comment does", Some(2));
    let gml = |nodes: &str| read(&format!("graph [\n{nodes}\nedge [ source 1 target 2 ] ]"));
    assert_refused(gml("node [ id 1 ] node [ id 3 ]"), "the id of no node", None);
    assert_refused(gml("node [ id 1 ] node [ id 1 ]"), "two nodes have the id", Some(2));
}

#[test]
fn a_condition_compares_times_as_times() {
    let text =
        "from,to,when\n1,2,2020-03-02T09:00:00\n2,3,2020-03-02T15:00:00\n3,4,2020-03-03T01:00:00\n";
    let edges = |condition| {
        read_graph(document(text), &[], &strings(&[condition])).unwrap().summary().edges
    };
    assert_eq!(edges("when>=2020-03-02 12:00"), 2);
    assert_eq!(edges("when<=2020-03-02"), 2);
    assert_eq!(edges("when>2020-03-02"), 1);
}

fn read_hours(text: &str) -> Result<ContactGraph, Error> {
    read_weighted_graph(document(text), &[], &[], &Weights::Column("hours".into()))
}

#[test]
fn each_format_counts_each_weight_once() {
    let formats = [
        "1 2 {'hours': 2}\n1 3 {'at': 'home', 'hours': np.float64(0.5)}\n2 3 {'hours': 3, 'n': 1}\n",
        "1,2,{'n': 1, 'hours': 2}\n1,3,{'n': 1, 'hours': 0.5}\n2,3,{'n': 1, 'hours': 3}\n",
        "from,to,hours\n1,2,2\n1,3,0.5\n2,3,3\n2,1,2\n3,1,0.5\n3,2,3\n",
        "from,to,hours\n1,2,1.9375\n1,3,0.5\n2,3,3\n2,1,2.0625\n3,1,0.5\n3,2,3\n",
        "from,to,hours\n1,2,1\n1,3,0.5\n2,3,3\n2,1,1\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 6\n1 2 2\n2 1 2\n1 3 0.5\n3 1 0.5\n2 3 3\n3 2 3\n",
        "*Vertices 3\n*Matrix\n0 2 0.5\n2 0 3\n0.5 3 0\n",
        "<graphml><key id='d1' for='edge' attr.name='hours' attr.type='double'/>\
         <key id='d0' for='edge' attr.name='hours' attr.type='long'/><graph>\
         <edge source='1' target='2'><data key='d0'>2</data></edge>\
         <edge source='1' target='3'><data key='d1'>0.5</data></edge>\
         <edge source='2' target='3'><data key='d0'>3</data></edge></graph></graphml>",
    ];
    for text in formats {
        let graph = read_hours(text).expect(text);
        let weights = [0, 1].map(|node| graph.as_ref().weights(node).unwrap());
        assert_eq!(weights, [[2.0, 0.5], [2.0, 3.0]], "{text}");
    }
}

#[test]
fn weights_that_a_file_lacks_are_refused() {
    assert_refused(read_hours("*Vertices 3\n*Edges\n1 2\n2 3\n"), "has a value", None);
    assert_refused(read_hours("1 2 {'hours': 2}\n2 3 {}\n"), "has no \"hours\"", Some(2));
}
