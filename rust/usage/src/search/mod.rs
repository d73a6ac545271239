//! Finds the usages of a variable or a member, and says what it could not look at.

mod candidates;
mod found;
mod gaps;
mod members;
mod names;
mod sought;

use ferrite_workspace::{Cancelled, Task};
pub use found::{Found, Usage};
pub use gaps::{explain_nothing, forget_leftovers, some_of};
pub use sought::Sought;

use crate::graph::Graph;

pub fn run(graph: &Graph, sought: &Sought, task: &Task) -> Result<Found, Cancelled> {
    let mut found = Found::default();
    if let Some(variable) = &sought.variable {
        names::search(graph, variable, task, &mut found)?;
    }
    if let Some(member) = &sought.member {
        members::search(graph, member, task, &mut found)?;
    }
    Ok(found)
}
