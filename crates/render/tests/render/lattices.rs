//! Lattices in each form.

use cil_render::{Lattice, LatticeSort};

use crate::check;

fn lattice(sorts: &[(&str, &[usize])]) -> Lattice {
    let sort = |&(name, parents): &(&str, &[usize])| LatticeSort {
        name: name.into(),
        is_added: name.contains('&'),
        parents: parents.to_vec(),
        hidden: 0,
    };
    Lattice { sorts: sorts.iter().map(sort).collect() }
}

fn family() -> Lattice {
    lattice(&[("@", &[]), ("child", &[0]), ("female", &[0]), ("child&female", &[1, 2]), ("\"girl\"", &[3])])
}

#[test]
fn a_sort_is_opened_once() {
    check(
        family().text(),
        "
@
├─ child
│  └─ child&female (added)
│     └─ \"girl\"
└─ female
   └─ child&female (added) (see above)",
    );
}

#[test]
fn names_stay_text() {
    let (dot, svg) = (family().dot(), family().svg().to_string());
    assert!(dot.contains(r#"s3 [label="child&amp;female", style="rounded,dashed"];"#));
    assert!(dot.contains(r#"s4 [label="\"girl\""];"#));
    assert!(svg.contains(r#"data-sort="&quot;girl&quot;""#));
    assert_eq!(svg.matches("stroke-dasharray").count(), 1);
    let json: serde_json::Value = serde_json::from_str(&family().json()).unwrap();
    assert_eq!(json[3]["parents"], serde_json::json!(["child", "female"]));
}

#[test]
fn boxes_in_a_layer_do_not_overlap() {
    let svg = lattice(&[("@", &[]), ("a long name", &[0]), ("b", &[0]), ("c", &[0, 1]), ("d", &[1])])
        .svg()
        .to_string();
    let number = |rect: &str, key: &str| -> f64 {
        rect.split(&format!(" {key}=\"")).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
    };
    let rects = svg.lines().filter(|line| line.starts_with("<rect"));
    let boxes: Vec<[f64; 3]> = rects.map(|rect| ["x", "y", "width"].map(|key| number(rect, key))).collect();
    assert_eq!(boxes.len(), 5);
    for (n, a) in boxes.iter().enumerate() {
        assert!(boxes[..n].iter().all(|b| a[1] != b[1] || a[0] + a[2] < b[0] || b[0] + b[2] < a[0]));
    }
}
