//! Trees in each form.

use cil_render::{Detail, Graph, Notation, Tree, TreeNode};

use crate::{atoms, check, record};

/// Reads `(S (NP Kim) sleeps)`.
fn tree(brackets: &str) -> Tree {
    let (mut tree, mut open, mut words) = (Tree::default(), Vec::<usize>::new(), 0);
    for token in brackets.replace(')', " ) ").split_whitespace() {
        if token == ")" {
            tree.nodes[open.pop().unwrap()].span.end = words;
            continue;
        }
        let (index, is_word) = (tree.nodes.len(), !token.starts_with('('));
        if let Some(&parent) = open.last() {
            tree.nodes[parent].children.push(index);
        }
        let label = token.trim_start_matches('(').to_owned();
        tree.nodes.push(TreeNode { label, is_word, span: words..words + 1, ..TreeNode::default() });
        if is_word { words += 1 } else { open.push(index) }
    }
    tree
}

fn with_features() -> Tree {
    let mut tree = tree("(S (NP Kim) (VP sleeps))");
    tree.graph = Graph::with_notation(Notation::Features);
    let agreement = atoms(&mut tree.graph, &[("NUM", "sg"), ("PER", "3")]);
    for node in [1, 3] {
        tree.nodes[node].features = Some(record(&mut tree.graph, &[("AGR", agreement)]));
    }
    tree
}

#[test]
fn drawn() {
    check(
        tree("(S (NP (Det the) (N dog)) (VP (V barks) (Gap) (Adv loudly)))").text(80),
        "
          S
   ┌──────┴───────┐
   NP             VP
 ┌─┴──┐     ┌─────┼─────┐
Det   N     V    Gap   Adv
 │    │     │           │
the  dog  barks       loudly",
    );
}

#[test]
fn wide_words_line_up() {
    check(
        tree("(文 (名詞句 犬が) 吠える)").text(80),
        "
      文
  ┌───┴───┐
名詞句  吠える
  │
 犬が",
    );
}

#[test]
fn a_tree_too_wide_to_draw_is_an_outline() {
    check(tree("(S (NP Kim) (VP sleeps))").text(5), "\nS\n├─ NP\n│  └─ Kim\n└─ VP\n   └─ sleeps");
}

#[test]
fn tags_run_across_nodes() {
    check(
        with_features().outline(Detail::Features),
        "
S
├─ NP ⎡AGR  #1 ⎡NUM  sg⎤⎤
│  │  ⎣        ⎣PER  3 ⎦⎦
│  └─ Kim
└─ VP [AGR  #1]
   └─ sleeps",
    );
    assert_eq!(with_features().svg(Detail::Features).to_string().matches(r#"data-tag="1""#).count(), 2);
    assert_eq!(with_features().latex(Detail::Features).matches(r"\tag{1}").count(), 2);
    assert!(!with_features().latex(Detail::Categories).contains("avm"));
}

#[test]
fn json() {
    let json: serde_json::Value = serde_json::from_str(&with_features().json()).unwrap();
    let expected = serde_json::json!({
        "category": "VP", "span": [1, 2], "features": {"AGR": {"$ref": 1}},
        "children": [{"word": "sleeps", "span": [1, 2]}],
    });
    assert_eq!(json["children"][1], expected);
}

#[test]
fn words_stay_text() {
    let mut tree = tree("(S x)");
    tree.nodes[1].label = "<i>(50%],".into();
    check(tree.brackets(), "(S <i>-LRB-50%],)");
    assert!(tree.svg(Detail::Features).to_string().contains(">&lt;i&gt;(50%],<"));
    assert!(tree.latex(Detail::Features).contains(r"[{\textit{\textless{}i\textgreater{}(50\%],}}]"));
}

#[test]
fn depth_takes_no_stack() {
    let brackets = format!("{}a{}", "(S ".repeat(50_000), ")".repeat(50_000));
    let tree = tree(&brackets);
    check(tree.brackets(), &brackets);
    assert_eq!(tree.text(80).lines().count(), 100_001);
    assert_eq!(tree.json().matches("children").count(), 50_000);
    assert_eq!(tree.svg(Detail::Features).to_string().matches("data-node").count(), 50_001);
}
