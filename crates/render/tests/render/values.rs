//! Values on a line, as matrices and as JSON.

use cil_render::{Graph, GroupKind, Id, Node, Notation, Operator, Printer};
use proptest::prelude::*;
use unicode_width::UnicodeWidthStr;

use crate::{atoms, check, record};

fn show(graph: &Graph, root: Id) -> Printer<'_> {
    Printer::new(graph, [root])
}

fn agreement(notation: Notation) -> (Graph, Id) {
    let mut graph = Graph::with_notation(notation);
    let shared = atoms(&mut graph, &[("num", "sg"), ("person", "3rd")]);
    let subject = record(&mut graph, &[("agr", shared)]);
    let aux = graph.add(Node::Boolean(false));
    let root = record(&mut graph, &[("agr", shared), ("aux", aux), ("subj", subject)]);
    (graph, root)
}

fn operation(graph: &mut Graph, name: &str, priority: u16, arguments: &[Id]) -> Id {
    let left = (arguments.len() == 2).then_some(priority);
    let operator = Some(Operator { priority, left, right: Some(priority - 1) });
    graph.add(Node::Compound { name: name.into(), arguments: arguments.to_vec(), operator })
}

#[test]
fn a_shared_record_is_tagged_in_every_form() {
    let (graph, root) = agreement(Notation::Cil);
    check(show(&graph, root).line(root), "{agr/_A#{num/sg, person/'3rd'}, aux/ -, subj/{agr/_A}}");
    let (graph, root) = agreement(Notation::Features);
    check(show(&graph, root).line(root), "[agr=(1)[num=sg, person=3rd], -aux, subj=[agr->(1)]]");
    check(
        show(&graph, root).json(root),
        r#"{"agr":{"$id":1,"num":"sg","person":"3rd"},"aux":false,"subj":{"agr":{"$ref":1}}}"#,
    );
    check(
        show(&graph, root).matrix(root),
        "
⎡agr   #1 ⎡num     sg ⎤⎤
⎢         ⎣person  3rd⎦⎥
⎢aux   -               ⎥
⎣subj  [agr  #1]       ⎦",
    );
}

#[test]
fn cycles_end() {
    let mut graph = Graph::new();
    let (list, one) = (graph.reserve(), graph.add(Node::Integer("1".into())));
    graph[list] = Node::List { items: vec![one], tail: Some(list) };
    check(show(&graph, list).line(list), "_A#[1|_A]");
    check(show(&graph, list).json(list), r#"{"$id":1,"$list":[1],"$tail":{"$ref":1}}"#);
}

#[test]
fn operators_read_back() {
    let mut graph = Graph::new();
    let (a, minus_one) = (graph.atom("a"), graph.add(Node::Integer("-1".into())));
    let one = graph.add(Node::Integer("1".into()));
    let difference = operation(&mut graph, "-", 500, &[a, minus_one]);
    let plus = graph.atom("+");
    let cases = [
        (difference, "a- -1"),
        (operation(&mut graph, "*", 400, &[difference, plus]), "(a- -1)*(+)"),
        (operation(&mut graph, "mod", 400, &[a, a]), "a mod a"),
        (operation(&mut graph, "-", 200, &[one]), "-(1)"),
        (operation(&mut graph, "-", 200, &[a]), "-a"),
        (operation(&mut graph, "-", 200, &[difference]), "- (a- -1)"),
        (graph.add(Node::Float(1e100)), "1.0e100"),
        (graph.atom("it's\n"), r"'it\'s\n'"),
        (graph.atom("犬"), "犬"),
    ];
    for (root, expected) in cases {
        check(show(&graph, root).line(root), expected);
    }
}

#[test]
fn a_tuple_of_features_is_bare() {
    let mut graph = Graph::with_notation(Notation::Features);
    let items = ["SELECT", "", "City FROM t"].map(|item| graph.atom(item)).to_vec();
    let root = graph.add(Node::Group { kind: GroupKind::Tuple, items });
    check(show(&graph, root).line(root), "(SELECT, , City FROM t)");
}

#[test]
fn wide_characters_line_up() {
    let mut graph = Graph::new();
    let root = atoms(&mut graph, &[("格", "が"), ("num", "e\u{301}")]);
    check(show(&graph, root).matrix(root), "\n⎡格   が⎤\n⎣num  e\u{301} ⎦");
}

#[test]
fn labels_and_values_stay_text() {
    let mut graph = Graph::with_notation(Notation::Features);
    let root = atoms(&mut graph, &[("$ref", "<b>&\x1b[2J]\\")]);
    let printer = || show(&graph, root);
    check(printer().json(root), r#"{"'$ref'":"<b>&\u001b[2J]\\"}"#);
    check(printer().matrix(root), r"[$ref  <b>&\u{1b}[2J]\]");
    assert!(printer().svg(root).to_string().contains(r">&lt;b&gt;&amp;\u{1b}[2J]\</text>"));
    check(
        printer().latex(root),
        r"\avm{[{\$ref} & {\textless{}b\textgreater{}\&\textbackslash{}u\textbraceleft{}1b\textbraceright{}\symbol{91}2J\symbol{93}\textbackslash{}}]}",
    );
}

#[test]
fn depth_takes_no_stack() {
    let mut graph = Graph::new();
    let mut root = graph.atom("end");
    for _ in 0..100_000 {
        root = record(&mut graph, &[("n", root)]);
    }
    assert_eq!(show(&graph, root).line(root).len(), 400_003);
    assert_eq!(show(&graph, root).json(root).len(), 600_005);
    assert!(show(&graph, root).matrix(root).contains("{n/end}"));
}

#[test]
fn a_part_shared_at_every_level_is_not_unfolded() {
    let mut graph = Graph::new();
    let mut root = graph.atom("a");
    for _ in 0..100 {
        root = graph.add(Node::Compound { name: "f".into(), arguments: vec![root, root], operator: None });
    }
    assert!(show(&graph, root).line(root).len() < 5_000);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn any_graph_gives_json_and_a_square_matrix(
        records in prop::collection::vec(prop::collection::vec(("[ab$犬\"\\\\\n]{0,3}", 0..12usize), 0..4), 1..8),
    ) {
        let mut graph = Graph::new();
        let ids: Vec<Id> = (0..12).map(|n| if n % 2 == 0 { graph.reserve() } else { graph.atom("日本") }).collect();
        for (&id, fields) in ids.iter().zip(&records) {
            let fields = fields.iter().map(|(label, value)| (graph.atom(label), ids[*value])).collect();
            graph[id] = Node::Record { sort: None, fields };
        }
        let root = record(&mut graph, &[("top", ids[0])]);
        prop_assert!(serde_json::from_str::<serde_json::Value>(&show(&graph, root).json(root)).is_ok());
        let matrix = show(&graph, root).matrix(root);
        let widths: Vec<usize> = matrix.lines().map(UnicodeWidthStr::width).collect();
        prop_assert!(widths.iter().all(|&width| width == widths[0]), "{matrix}");
    }
}

#[test]
fn psi_terms_read_back() {
    let mut graph = Graph::with_notation(Notation::Psi);
    let mut psi = |sort: Option<&str>, fields: &[(&str, Id)]| {
        let label = |name: &str| {
            if name.parse::<u8>().is_ok() { Node::Integer(name.into()) } else { Node::Atom(name.into()) }
        };
        let fields = fields.iter().map(|&(name, value)| (graph.add(label(name)), value)).collect();
        graph.add(Node::Record { sort: sort.map(String::from), fields })
    };
    let [kim, nil, three, top] =
        [Some("female&Human"), Some("nil"), Some("-3"), None].map(|sort| psi(sort, &[]));
    let rest = psi(Some("list"), &[("head", three), ("tail", nil)]);
    let list = psi(Some("list"), &[("head", kim), ("tail", rest)]);
    let plain = psi(None, &[("1", top)]);
    let root = psi(Some("likes"), &[("1", kim), ("3", plain), ("all", list)]);
    check(show(&graph, root).line(root), "likes(_A:female&'Human', 3 => (1 => @), all => [_A, -3])");
    check(show(&graph, list).matrix(list), "⟨female&'Human', -3⟩");
}

#[test]
fn typed_structures_are_written_in_tdl() {
    let mut graph = Graph::with_notation(Notation::Tdl);
    let [nom, tail] =
        ["nom", "*list*"].map(|sort| graph.add(Node::Record { sort: Some(sort.into()), fields: vec![] }));
    let name = graph.add(Node::String("K\"m".into()));
    let list = graph.add(Node::List { items: vec![name, nom], tail: Some(tail) });
    let fields = [("+CASE", nom), ("A", list), ("B", list)].map(|(label, value)| (graph.atom(label), value));
    let root = graph.add(Node::Record { sort: Some("0-sign".into()), fields: fields.into() });
    check(
        show(&graph, root).line(root),
        r#"0-sign & [ +CASE #1 & nom, A #2 & < "K\"m", #1 . *list* >, B #2 ]"#,
    );
    check(
        show(&graph, root).matrix(root),
        r#"
⎡0-sign                         ⎤
⎢+CASE  #1 nom                  ⎥
⎢A      #2 ⟨"K\"m", #1 . *list*⟩⎥
⎣B      #2                      ⎦"#,
    );
    assert!(
        show(&graph, root).json(root).starts_with(r#"{"$sort":"0-sign","+CASE":{"$id":1,"$sort":"nom"}"#)
    );
    assert!(show(&graph, root).latex(root).contains(r"{+CASE} & \tag{1}\,{nom}"));
    assert!(!show(&graph, root).svg(root).to_string().contains("#1"));
}

#[test]
fn a_value_inside_a_term_can_be_highlighted() {
    let mut graph = Graph::new();
    let (a, minus_one) = (graph.atom("a"), graph.add(Node::Integer("-1".into())));
    let root = operation(&mut graph, "-", 500, &[a, minus_one]);
    let mut printer = show(&graph, root);
    printer.highlight(minus_one);
    let text = |item| match item {
        cil_render::Item::Text(text) => text,
        cil_render::Item::Highlight(starts) => if starts { "«" } else { "»" }.to_owned(),
        _ => panic!("a term has no matrix, and this one has no tag"),
    };
    check(printer.layout(root).0.into_iter().map(text).collect::<String>(), "a- «-1»");
}
