//! The reader. Threads take chunks of the input, parse them side by side and add them in order.
//!
//! A chunk is cut after a `;` on the guess that a statement ends there. If the `;` was in a string
//! or a comment, the chunk before ends in an unfinished statement, and the two are parsed again as
//! one. So the result never depends on where the cuts fall.
//!
//! `plain` reads the instances that have nothing unusual, and leaves all else to `parser`.

mod assembly;
mod batch;
mod chunks;
mod decoded;
mod deviation;
mod literal;
mod locator;
mod parser;
mod plain;
mod recovery;
mod sections;
mod string;
mod value;
mod wrapping;

use std::{io::Read, sync::Mutex};

use self::{assembly::Assembly, chunks::Chunks, parser::Worker};
use crate::{
    Error, ReadOptions,
    base::threads::{self, Threads, Turns, lock},
    data::{
        schema::{self, Schema},
        store::Kinds,
    },
    format::{content::Stored, document::Document},
};

pub fn read(
    input: &mut (dyn Read + Send),
    stored: Stored,
    options: &ReadOptions,
    schemas: &[&'static Schema],
) -> Result<Document, Error> {
    let mut chunks = Chunks::new(input, options.chunk_size);
    let mut assembly = Assembly::new(options, stored);
    let mut chunk = Vec::new();

    let no_kinds = Kinds::new(&schema::NONE);
    let mut worker = Worker::for_header(&no_kinds, options, stored);
    while !worker.has_met_instance() && chunks.next(&mut chunk)?.is_some() {
        assembly.add(&chunk, chunks.is_done(), &mut worker, false)?;
    }

    let kinds = Kinds::new(options.choose(schemas, assembly.header().schema_name())?);
    assembly.resume(chunks.is_done(), &mut Worker::new(&kinds, options, stored))?;
    let threads = if chunks.is_done() { 1 } else { Threads(options.threads).count() };
    let (chunks, turns) = (Mutex::new(chunks.renumbered()), Turns::new(Ok(assembly)));
    threads::run(threads, || work(&chunks, &turns, Worker::new(&kinds, options, stored)));

    Ok(turns.into_inner()?.finish(kinds))
}

fn work(
    chunks: &Mutex<Chunks<'_>>,
    turns: &Turns<Result<Assembly, Error>>,
    mut worker: Worker<'_>,
) {
    let mut chunk = Vec::new();
    loop {
        let mut source = lock(chunks);
        let (ticket, taken) = (source.ticket(), source.next(&mut chunk));
        let is_last = source.is_done();
        drop(source);
        if matches!(taken, Ok(None)) {
            return;
        }
        worker.parse(&chunk, is_last);
        let has_failed = turns.take(ticket, |state| {
            if let Ok(assembly) = state
                && let Err(error) =
                    taken.and_then(|_| assembly.add(&chunk, is_last, &mut worker, true))
            {
                *state = Err(error);
            }
            state.is_err()
        });
        if has_failed {
            return lock(chunks).stop();
        }
    }
}
