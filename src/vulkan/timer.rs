//! GPU timestamps around passes.

use std::sync::Arc;

use ash::vk;

use super::{Device, Result};

/// When a pass ran on the device, in seconds after the first pass of its submission began.
#[derive(Clone, Copy, Debug)]
pub struct PassTime {
    pub name: &'static str,
    pub start: f64,
    pub duration: f64,
}

pub(super) struct Timer {
    pool: vk::QueryPool,
    capacity: u32,
    names: Vec<&'static str>,
    device: Arc<Device>,
}

impl Timer {
    /// Times up to `passes` passes of a submission, or none on a queue without timestamps.
    pub fn new(device: &Arc<Device>, passes: u32) -> Result<Self> {
        let info = vk::QueryPoolCreateInfo::default()
            .query_type(vk::QueryType::TIMESTAMP)
            .query_count(2 * passes);
        // SAFETY: `info` holds no pointers.
        let pool = unsafe { device.raw.create_query_pool(&info, None)? };
        let capacity = if device.adapter.timestamp_bits == 0 { 0 } else { passes };
        Ok(Self { pool, capacity, names: Vec::new(), device: device.clone() })
    }

    /// Starts timing a pass, and returns the query that [`Timer::stop`] takes.
    ///
    /// # Safety
    /// `commands` is recording, outside a render pass.
    pub unsafe fn start(&mut self, commands: vk::CommandBuffer, name: &'static str) -> Option<u32> {
        let query = 2 * self.names.len() as u32;
        (query < 2 * self.capacity).then(|| {
            self.names.push(name);
            // SAFETY: the two queries are in the pool, and no pending work uses them.
            unsafe {
                self.device.raw.cmd_reset_query_pool(commands, self.pool, query, 2);
                self.device.raw.cmd_write_timestamp(
                    commands,
                    vk::PipelineStageFlags::BOTTOM_OF_PIPE,
                    self.pool,
                    query,
                );
            }
            query + 1
        })
    }

    /// # Safety
    /// `commands` is the buffer that was given to the [`Timer::start`] that returned `query`.
    pub unsafe fn stop(&self, commands: vk::CommandBuffer, query: u32) {
        // SAFETY: `start` has reset the query.
        unsafe {
            self.device.raw.cmd_write_timestamp(
                commands,
                vk::PipelineStageFlags::BOTTOM_OF_PIPE,
                self.pool,
                query,
            )
        };
    }

    /// Forgets passes that were recorded and never submitted.
    pub fn clear(&mut self) {
        self.names.clear();
    }

    /// The times of the passes, once their submission has finished.
    pub fn take(&mut self) -> Result<Vec<PassTime>> {
        let names = std::mem::take(&mut self.names);
        let mut ticks = vec![0u64; 2 * names.len()];
        if !names.is_empty() {
            let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
            // SAFETY: these queries were written by a submission that has finished.
            unsafe { self.device.raw.get_query_pool_results(self.pool, 0, &mut ticks, flags)? };
        }
        let adapter = &self.device.adapter;
        let seconds = |from: u64, to: u64| {
            let elapsed = to.wrapping_sub(from) & (u64::MAX >> (64 - adapter.timestamp_bits));
            elapsed as f64 * f64::from(adapter.properties.limits.timestamp_period) * 1e-9
        };
        let time = |(name, pair): (&'static str, &[u64])| PassTime {
            name,
            start: seconds(ticks[0], pair[0]),
            duration: seconds(pair[0], pair[1]),
        };
        Ok(names.into_iter().zip(ticks.chunks(2)).map(time).collect())
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: the recorder that owns the timer has waited for its commands.
        unsafe { self.device.raw.destroy_query_pool(self.pool, None) };
    }
}
