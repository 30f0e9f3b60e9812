//! Seeded property tests of the operators and built-in functions that rules are made of.

use ifc_express::{
    Logical::{False, True, Unknown},
    SingleVersion,
    express::*,
    ifc4::{Ifc4, IfcDirection},
};
use proptest::{collection::vec, option, prelude::*};

use crate::round_trips::seeded;

fn scope() -> Scope<'static> {
    Scope::for_value(Ifc4::SCHEMA, Value::Unset)
}

fn sorted<K>(aggregate: Option<Aggregate<'_, i64, K>>) -> Vec<i64> {
    let mut elements: Vec<i64> = aggregate.unwrap().iter().collect();
    elements.sort();
    elements
}

fn count(all: &[i64], value: i64) -> usize {
    all.iter().filter(|&&member| member == value).count()
}

#[test]
fn the_truth_tables() {
    let letters = |operator: fn(Logical, Logical) -> Logical| -> String {
        let all = [False, Unknown, True];
        all.iter().flat_map(|&a| all.map(|b| operator(a, b).to_string().remove(0))).collect()
    };
    assert_eq!(letters(|a, b| a.and(|| b)), "FFFFUUFUT");
    assert_eq!(letters(|a, b| a.or(|| b)), "FUTUUTTTT");
    assert_eq!(letters(|a, b| a.xor(b)), "FUTUUUTUF");
    assert_eq!(letters(|a, _| !a), "TTTUUUFFF");
    assert_eq!(letters(|a, b| a.less_than(b)), "FTTFFTFFF");
}

#[test]
fn like_has_all_its_symbols() {
    let cases = [
        ("Ab1", "^@#", True),
        ("ab1", "^@#", False),
        ("a*", r"a\*", True),
        ("ab", r"a\*", False),
        ("abc", "*c", True),
        ("ab cd", "$ ??", True),
        ("abc", "a&", True),
        ("a", "!a", False),
    ];
    for (text, pattern, wanted) in cases {
        assert_eq!(text.is_like(pattern), wanted, "{text} {pattern}");
    }
    assert_eq!((&*"a".repeat(200)).is_like(&*("*a".repeat(40) + "b")), False);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn indeterminate_passes_through_every_operator(number in -9..9_i64, elements in vec(0..9_i64, 0..5)) {
        let scope = &scope();
        let (none, no_text, no_list) = (None::<i64>, None::<&str>, None::<List<'_, i64>>);
        let list = scope.aggregate_of(&elements);
        for (a, b) in [(Some(number), none), (none, Some(number))] {
            prop_assert_eq!([a.plus(b), a.minus(b), a.times(b), a.quotient(b), a.modulo(b), a.to_the(b)], [None; 6]);
            prop_assert_eq!(a.divided_by(b), None);
            let comparisons = [a.equals(b), a.differs_from(b), a.is_same_as(b), a.is_other_than(b), a.less_than(b), a.at_most(b), a.greater_than(b), a.at_least(b)];
            prop_assert_eq!(comparisons, [Unknown; 8]);
            prop_assert_eq!((a.nvl(b), range(a, b).count()), (Some(number), 0));
        }
        prop_assert_eq!([none.negated(), none.absolute(), no_text.text_length(), no_list.sizeof(), no_list.hiindex(), no_list.loindex(), no_list.at(1), list.at(none), no_list.count_where(|_| true)], [None; 9]);
        prop_assert_eq!([none.is_in(list), number.is_in(no_list), none.is_odd(), no_text.is_like("*"), no_list.value_unique(), list.value_in(none)], [Unknown; 6]);
        prop_assert!(!list.including(scope, none).exists() && !list.union(scope, no_list).exists() && !no_list.intersection(scope, list).exists());
        prop_assert!(!no_text.followed_by(scope, "a").exists() && !none.is_a::<IfcDirection>() && none.type_names(scope).unwrap().is_empty());
    }

    #[test]
    fn comparisons_agree_with_rust(a in -3..3_i64, b in -6..6_i64) {
        let b = b as f64 / 2.0;
        let wanted = [a as f64 == b, (a as f64) < b, a as f64 <= b, a as f64 > b, a as f64 >= b].map(Logical::from);
        prop_assert_eq!([a.equals(b), a.less_than(b), a.at_most(b), a.greater_than(b), a.at_least(b)], wanted);
    }

    #[test]
    fn div_and_mod_make_up_the_dividend(a in -99..99_i64, b in -9..9_i64) {
        let whole = a.quotient(b).times(b).plus(a.modulo(b));
        prop_assert_eq!(whole, (b != 0).then_some(a));
        prop_assert!(a.modulo(b).is_none_or(|remainder| remainder * b >= 0 && remainder.abs() < b.abs()));
    }

    #[test]
    fn instances_are_equal_by_value_and_same_by_identity(a in vec(0..2_i64, 2), b in vec(0..2_i64, 2)) {
        let scope = &scope();
        let [x, y] = [&a, &b].map(|ratios| scope.construct::<IfcDirection>(&[scope.aggregate_of(ratios).to_value()]));
        prop_assert_eq!((x.equals(y), x.is_same_as(y), x.is_same_as(x)), ((a == b).into(), False, True));
        let list = scope.aggregate_of(&[x]);
        prop_assert_eq!((y.is_in(list), list.value_in(y)), (False, (a == b).into()));
    }

    #[test]
    fn sets_bags_and_lists_have_their_own_arithmetic(a in vec(0..40_i64, 0..60), b in vec(0..40_i64, 0..60)) {
        let scope = &scope();
        let [left, right] = [&a, &b].map(|members| scope.aggregate_of(members));
        let each = |times: &dyn Fn(usize, usize) -> usize| -> Vec<i64> {
            (0..40).flat_map(|member| std::iter::repeat_n(member, times(count(&a, member), count(&b, member)))).collect()
        };
        let bag = left.convert::<Bag<'_, i64>>();
        prop_assert_eq!(sorted(bag.union(scope, right)), each(&|a, b| a + b));
        prop_assert_eq!(sorted(bag.intersection(scope, right)), each(&usize::min));
        prop_assert_eq!(sorted(bag.difference(scope, right)), each(&usize::saturating_sub));
        let set = left.convert::<Set<'_, i64>>().distinct(scope);
        prop_assert_eq!(sorted(set.union(scope, right)), each(&|a, b| (a + b).min(1)));
        prop_assert_eq!(sorted(set.intersection(scope, right)), each(&|a, b| a.min(b).min(1)));
        prop_assert!((0..40).all(|member| member.is_in(set) == a.contains(&member).into()));
        let list = left.convert::<List<'_, i64>>();
        prop_assert_eq!(list.union(scope, right).unwrap().iter().collect::<Vec<_>>(), [&a[..], &b[..]].concat());

        let reversed: Vec<i64> = a.iter().rev().copied().collect();
        let other = scope.aggregate_of(&reversed);
        prop_assert_eq!((bag.equals(other), list.equals(other)), (True, (a == reversed).into()));
    }

    #[test]
    fn adding_leaves_the_operand_as_it_was(start in vec(0..9_i64, 0..40)) {
        let scope = &scope();
        let shared = scope.aggregate_of(&start).including(scope, 10);
        let (one, other) = (shared.including(scope, 11), shared.including(scope, 12));
        prop_assert_eq!((11.is_in(one), 11.is_in(other), 11.is_in(shared), 12.is_in(one)), (True, False, False, False));
    }

    #[test]
    fn an_array_is_indexed_within_its_bounds(elements in vec(option::of(0..9_i64), 0..5), lower in -3..3_i64, index in -5..9_i64) {
        let scope = &scope();
        let array = scope.aggregate_of(&elements).convert::<Array<'_, i64>>().starting_at(lower);
        prop_assert_eq!((array.loindex(), array.hiindex()), (Some(lower), Some(lower + elements.len() as i64 - 1)));
        prop_assert_eq!(array.at(index), usize::try_from(index - lower).ok().and_then(|offset| *elements.get(offset)?));
        prop_assert_eq!(array.convert::<List<'_, i64>>().loindex(), Some(1));
    }
}
