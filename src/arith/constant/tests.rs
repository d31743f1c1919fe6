use std::f64::consts::PI;

use super::*;
use crate::error::ErrorKind;

fn q(text: &str) -> Constant {
    text.parse::<Rational>().unwrap().into()
}

fn ring() -> Constants {
    Constants::default()
}

fn power(base: &Constant, exponent: &str) -> Constant {
    ring().power(base, &q(exponent)).unwrap()
}

fn sqrt(n: i64) -> Constant {
    power(&n.into(), "1/2")
}

fn value(a: &Constant) -> (f64, f64) {
    let disc = a.disc().unwrap();
    (disc.re, disc.im)
}

fn assert_near(a: &Constant, (re, im): (f64, f64)) {
    let found = value(a);
    assert!((found.0 - re).hypot(found.1 - im) < 1e-6 * (1.0 + re.hypot(im)), "{a} is {found:?}, not {re} + {im} i");
}

fn samples() -> Vec<Constant> {
    let parts = [q("1"), q("-3/2"), sqrt(2), sqrt(-3), sqrt(20).negated(), Constant::i(), power(&q("4"), "1/3")];
    let mut samples = vec![Constant::pi(), Constant::e().negated(), q("3").plus(&sqrt(-16)), q("4").plus(&sqrt(18))];
    for (place, a) in parts.iter().enumerate() {
        samples.extend(parts[place..].iter().flat_map(|b| [a.plus(b), a.times(b).plus(&q("-5"))]));
    }
    samples
}

#[test]
fn radicals_reduce() {
    assert_eq!(sqrt(8).to_string(), "2*sqrt(2)");
    assert_eq!(sqrt(6).times(&sqrt(10)), sqrt(15).times(&q("2")));
    assert_eq!(sqrt(-2).times(&sqrt(-2)), q("-2"));
    assert_eq!(power(&q("-8/27"), "-2/3"), q("9/4"));
    assert_eq!(power(&q("-8"), "1/3"), q("-2"));
    assert_eq!(power(&sqrt(-4), "1/2"), q("1").plus(&Constant::i()));
    assert_eq!(power(&q("3").plus(&sqrt(-16)), "1/2"), q("2").plus(&Constant::i()));
}

#[test]
fn square_roots_denest() {
    for root in [q("1").plus(&sqrt(2)), sqrt(3).minus(&sqrt(2)), q("1").plus(&sqrt(2)).plus(&sqrt(3))] {
        assert_eq!(power(&root.times(&root), "1/2"), root);
        let scaled = root.times(&power(&q("2"), "1/4"));
        assert_eq!(power(&scaled.times(&scaled), "1/2"), scaled);
    }
}

#[test]
fn powers_and_logarithms_take_principal_values() {
    for a in samples() {
        let (re, im) = value(&a);
        let im = if a.is_real() { 0.0 } else { im };
        let (size, angle) = (re.hypot(im), im.atan2(re));
        let log = ring().log(&a).unwrap();
        assert_near(&log, (size.ln(), angle));
        assert_eq!(ring().exp(&log).unwrap(), a);
        for (above, below) in [(1, 2), (-1, 2), (3, 2), (1, 3), (-2, 3), (1, 4), (5, 6)] {
            let exponent = f64::from(above) / f64::from(below);
            let angle = if angle == PI && below % 2 == 1 { PI * f64::from(above) } else { angle * exponent };
            match ring().power(&a, &Rational::from_signeds(above, below).into()) {
                Ok(found) => {
                    assert_near(&found, (size.powf(exponent) * angle.cos(), size.powf(exponent) * angle.sin()))
                }
                Err(error) => assert!(error.kind() == ErrorKind::Unsupported && below > 2, "{a}: {error}"),
            }
        }
        assert_eq!(power(&power(&a, "1/2"), "2"), a);
        assert_eq!(power(&a, "1/2").times(&power(&a, "-1/2")), q("1"));
    }
}

#[test]
fn inverses_multiply_to_one() {
    let nested = power(&q("1").plus(&sqrt(2)), "1/2").plus(&sqrt(3));
    for a in samples().into_iter().chain([nested, power(&q("2"), "1/5").plus(&q("1"))]) {
        assert_eq!(a.times(&ring().inv(&a).unwrap()), q("1"), "{a}");
    }
    assert_eq!(ring().inv(&q("0")).unwrap_err().kind(), ErrorKind::NotInvertible);
    let error = ring().inv(&Constant::pi().plus(&q("1"))).unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.message().contains("1 + Pi"));
}

#[test]
fn hidden_zeros_have_no_inverse_root_or_logarithm() {
    let product = power(&q("2").plus(&sqrt(2)), "1/2").times(&power(&q("2").minus(&sqrt(2)), "1/2"));
    let cubic = power(&q("2").plus(&sqrt(5)), "1/3").minus(&q("1").plus(&sqrt(5)).halved());
    for zero in [product.minus(&sqrt(2)), cubic] {
        assert!(!zero.is_zero());
        assert!(ring().inv(&zero).is_err() && ring().log(&zero).is_err());
        assert!(ring().power(&zero, &q("-1/2")).is_err());
        assert!(ring().inv(&ring().log(&zero.plus(&q("1"))).unwrap()).is_err());
    }
}

#[test]
fn signs_survive_cancellation() {
    let small = q("1").minus(&sqrt(2));
    assert_eq!(ring().sign(&power(&small, "1001")).unwrap(), Some(std::cmp::Ordering::Less));
    assert_eq!(power(&power(&small, "202"), "1/2"), power(&small, "101").negated());
}

#[test]
fn circular_functions() {
    for step in -121..=121 {
        let (sin, cos) = ring().sin_cos(&Constant::pi().scaled(&Rational::from_signeds(step, 120))).unwrap();
        let angle = f64::from(step) * PI / 120.0;
        assert!((sin.approximate().unwrap() - angle.sin()).abs() < 1e-9);
        assert!((cos.approximate().unwrap() - angle.cos()).abs() < 1e-9);
    }
    let (sin, cos) = ring().sin_cos(&q("2/3")).unwrap();
    assert_eq!(sin.times(&sin).plus(&cos.times(&cos)), q("1"));
    assert_eq!(ring().sin_cos(&Constant::pi().times(&q("1/7"))).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn huge_powers() {
    let huge = power(&q("10"), "100");
    assert_eq!(ring().power(&q("-1"), &huge.plus(&q("1"))).unwrap(), q("-1"));
    assert_eq!(ring().power(&Constant::i(), &huge).unwrap(), q("1"));
    for base in [q("9"), q("1/2"), sqrt(2), q("1").plus(&Constant::pi())] {
        assert_eq!(ring().power(&base, &q("3874204890")).unwrap_err().kind(), ErrorKind::Limit);
    }
    assert_eq!(power(&q("0"), "0"), q("1"));
    assert_eq!(ring().power(&q("0"), &q("-1/2")).unwrap_err().kind(), ErrorKind::NoAnswer);
    let large = huge.plus(&q("267"));
    assert_eq!(power(&power(&large, "3").times(&q("4")), "1/2"), power(&large, "1/2").times(&large).times(&q("2")));
}

#[test]
fn symbols_make_polynomials() {
    let (s, t) = (Constant::symbol(0), Constant::symbol(3));
    let a = s.times(&t).plus(&ring().inv(&s).unwrap()).plus(&sqrt(2));
    assert_eq!(a.symbols(), [0, 3]);
    assert_eq!(a.as_polynomial(0), Some(vec![q("1"), sqrt(2), t]));
    assert_eq!(power(&s, "1/2").as_polynomial(0), None);
    assert_eq!(ring().exp(&s).unwrap().as_polynomial(0), None);
    assert_ne!(power(&s.times(&s), "1/2"), s);
}
