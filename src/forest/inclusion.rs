//! The solution of a strongly connected component's equations in machine numbers, with a checked error bound.
//!
//! If f maps a box strictly into itself, the box holds a fixed point. Its upper corner u has f(u) < u,
//! and a monotone polynomial system has only one fixed point below such a corner. So that is the least.

use super::iteration::Sweeps;
use super::linear;
use super::newton::Newton;
use super::system::System;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::semiring::{Ball, Real, Star, Weight};

/// The largest relative radius of a box. A wider box is of no use.
const WIDEST: f64 = 1e-6;
/// A system with this many terms is first tried by sweeps, which take less time there than elimination.
const LARGE: usize = 5_000;

/// The least solution of `system`. Fails with [`Error::NoAnswer`] where machine numbers prove nothing.
pub(super) fn solve(system: &System<Ball>, budget: &Budget) -> Result<Vec<Ball>> {
    if system.coefficients().any(|coefficient| coefficient.middle.is_top()) {
        return Ok(system.diverged());
    }
    if system.terms.len() >= LARGE
        && let Some(balls) = budget.scratch(|| by_sweeps(system, budget))?
    {
        return Ok(balls);
    }
    let proven = match Newton::new(system, middle).finish(budget)? {
        Some(point) => {
            let radii = |slacks| linear::solve(system.jacobian(middle, &point), slacks, budget);
            box_around(system, &point, &radii, budget)?
        }
        None => Newton::new(system, Ball::lower_bound).finish(budget)?.is_none().then(|| system.diverged()),
    };
    proven.ok_or_else(|| Error::NoAnswer("machine numbers do not settle this sum".into()))
}

/// The least solution of `system`, if sweeps find it and its box is narrow.
fn by_sweeps(system: &System<Ball>, budget: &Budget) -> Result<Option<Vec<Ball>>> {
    /// Elimination may find a narrower box than one that is wider than this.
    const NARROW: f64 = 1e-12;
    let plain = |reals: &[Real]| reals.iter().map(|real| real.to_f64()).collect::<Vec<_>>();
    let sweeps = Sweeps::new(system, |coefficient| coefficient.middle.to_f64(), budget)?;
    let constants: Vec<Real> = system.constants.iter().map(middle).collect();
    let Some(point) = sweeps.solve(&plain(&constants), None, 4.0 * f64::EPSILON, budget)? else {
        return Ok(None);
    };
    // The radii are found only roughly, so they get more slack than they need.
    let radii = |slacks: Vec<Real>| {
        let radii = sweeps.solve(&plain(&slacks), Some(&point), 1e-5, budget)?;
        Ok(radii.map(|radii| radii.iter().map(|radius| Real::new(1.5 * radius)).collect()))
    };
    let balls =
        box_around(system, &point.iter().copied().map(Real::new).collect::<Vec<_>>(), &radii, budget)?;
    Ok(balls.filter(|balls| balls.iter().all(|ball| ball.radius() < NARROW)))
}

fn middle(ball: &Ball) -> Real {
    ball.middle
}

/// A box around `point` that f maps into itself, if one is found. Its radii d solve d = f′(x) d + s, where
/// s is a little more than the largest possible distance between f(x) and x. `radii` finds d from s.
fn box_around(
    system: &System<Ball>,
    point: &[Real],
    radii: &dyn Fn(Vec<Real>) -> Result<Option<Vec<Real>>>,
    budget: &Budget,
) -> Result<Option<Vec<Ball>>> {
    budget.work(2 * system.terms.len())?;
    let mut balls: Vec<Ball> = point.iter().map(|&x| Ball::around(x, 0.0)).collect();
    let slack = |(image, x): (&Ball, &Real)| {
        x.times(&Real::new(image.distance_from(*x) * (1.0 + WIDEST) + f64::EPSILON))
    };
    let slacks = system.image(&balls).iter().zip(point).map(slack).collect();
    let Some(radii) = radii(slacks)? else { return Ok(None) };
    for (ball, radius) in balls.iter_mut().zip(radii) {
        *ball = Ball::around(ball.middle, radius.over(ball.middle).to_f64());
    }
    let holds = |(image, ball): (&Ball, &Ball)| {
        ball.radius() < WIDEST && image.distance_from(ball.middle) < ball.radius()
    };
    Ok(system.image(&balls).iter().zip(&balls).all(holds).then_some(balls))
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::super::system::Term;
    use super::*;

    const SIZE: u32 = 30;

    proptest! {
        #![proptest_config(crate::tests::random::seeded(100))]

        #[test]
        fn sweeps_find_what_elimination_does(
            terms in vec((0..SIZE, 0..SIZE, prop::option::of(0..SIZE), 0.0..1.0), 100),
            constants in vec(-30..0, SIZE as usize),
            scale in 0.01..0.5,
        ) {
            let ball = |value: f64| Ball::rounded(Real::new(value));
            let ring = (0..SIZE).map(|head| (head, (head + 1) % SIZE, None, 0.5));
            let term = |(head, first, second, weight): (_, _, _, f64)| Term { head, coefficient: ball(weight * scale), first, second };
            let constants = constants.iter().map(|&power| ball(2f64.powi(power))).collect();
            let (system, budget) = (System { constants, terms: ring.chain(terms).map(term).collect() }, Budget::default());
            let (swept, expected) = (by_sweeps(&system, &budget)?, solve(&system, &budget)?);
            let is_tight = expected.iter().all(|ball| !ball.middle.is_top() && ball.radius() < 2e-14);
            prop_assert!(swept.is_some() || !is_tight, "the sweeps did not settle");
            for (own, other) in swept.iter().flatten().zip(&expected) {
                prop_assert!((own.middle.over(other.middle).to_f64() - 1.0).abs() <= own.radius() + other.radius());
            }
        }
    }
}
