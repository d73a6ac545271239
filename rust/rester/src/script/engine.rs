//! QuickJS, on a thread of its own and only for as long as a script runs. All that a script can reach is `serve`.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use ferrite_workspace::Task;
use rquickjs::context::EvalOptions;
use rquickjs::{Context, Ctx, Function, Object, Runtime};

pub const TIME_LIMIT: Duration = Duration::from_secs(10);
const MOST_BYTES: usize = 256 << 20;
const MOST_STACK_BYTES: usize = 1 << 20;
/// The engine's own check comes between frames, and the editor's threads may have little.
const THREAD_STACK_BYTES: usize = 16 << 20;
const PRELUDE: &str = include_str!("prelude.js");

/// `serve` answers each call of the prelude, in JSON, on the caller's thread. What the script throws is one such call,
/// so an error here means that it was stopped.
pub fn run(code: &str, limit: Duration, mut serve: impl FnMut(&str) -> String, task: &Task) -> Result<(), String> {
    let (ask, questions) = mpsc::channel::<String>();
    let (answer, answers) = mpsc::channel::<String>();
    let host = move |question: String| ask.send(question).ok().and_then(|()| answers.recv().ok()).unwrap_or_default();
    let deadline = Instant::now() + limit;
    let outcome = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(THREAD_STACK_BYTES);
        let engine = builder.spawn_scoped(scope, || evaluate(code, host, deadline, task.clone()))?;
        // Owned here, so that a panic in `serve` does not leave the engine waiting.
        let answer = answer;
        for question in questions {
            let _ = answer.send(serve(&question));
        }
        Ok::<_, std::io::Error>(engine.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    match outcome.map_err(|error| error.to_string())? {
        Ok(()) => Ok(()),
        Err(_) if task.check().is_err() => Err("cancelled".into()),
        Err(_) if Instant::now() > deadline => Err(format!("it ran over the limit of {} s", limit.as_secs())),
        Err(rquickjs::Error::Exception | rquickjs::Error::Allocation) => {
            Err(format!("it went over the limit of {} MB", MOST_BYTES >> 20))
        }
        Err(error) => Err(error.to_string()),
    }
}

fn evaluate(
    code: &str,
    host: impl Fn(String) -> String + 'static,
    deadline: Instant,
    task: Task,
) -> rquickjs::Result<()> {
    let must_stop = move || task.check().is_err() || Instant::now() > deadline;
    let runtime = Runtime::new()?;
    runtime.set_memory_limit(MOST_BYTES);
    runtime.set_max_stack_size(MOST_STACK_BYTES);
    runtime.set_interrupt_handler(Some(Box::new(must_stop.clone())));
    Context::full(&runtime)?.with(|context| {
        let settle = |context: &Ctx| {
            while !must_stop() && context.drain_jobs().is_err() {}
            if must_stop() { Err(rquickjs::Error::Exception) } else { Ok(()) }
        };
        let install: Function = context.eval_with_options(PRELUDE, named("prelude"))?;
        let hooks: Object = install.call((Function::new(context.clone(), host)?,))?;
        match context.eval_with_options::<(), _>(code, named("script")) {
            Err(rquickjs::Error::Exception) if !must_stop() => {
                let thrown = context.catch();
                hooks.get::<_, Function>("thrown")?.call::<_, ()>((thrown,))?;
            }
            other => other?,
        }
        settle(&context)?;
        hooks.get::<_, Function>("runTests")?.call::<_, ()>(())?;
        settle(&context)
    })
}

fn named(name: &str) -> EvalOptions {
    let mut options = EvalOptions::default();
    options.strict = false;
    options.filename = Some(name.into());
    options
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_script_is_stopped() {
        for code in ["for (;;) try { for (;;); } catch {}", "(function again() { Promise.resolve().then(again) })()"] {
            let stopped = run(code, Duration::from_millis(50), |_| r#"{"value": {}}"#.into(), &Task::default());
            assert!(stopped.unwrap_err().contains("ran over the limit"), "{code}");
        }
    }
}
