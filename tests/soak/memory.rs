//! A workspace that is kept from call to call, since fresh pages would cost more than the calls.

const GUARD: usize = 256;
const GUARD_BYTE: u8 = 0xC5;
/// So much is poisoned at each end. The middle holds what earlier calls left, at other offsets.
const POISONED: usize = 128 << 10;

#[derive(Default)]
pub struct Memory(Vec<u8>);

impl Memory {
    /// Lends `bytes` bytes that start `offset` past a multiple of 64, and checks those on either side.
    pub fn lend<T>(&mut self, bytes: usize, offset: usize, work: impl FnOnce(&mut [u8]) -> T) -> T {
        let whole = 64 + offset + bytes + 2 * GUARD;
        if self.0.len() < whole {
            self.0 = vec![0; 2 * whole];
        }
        let start = self.0.as_ptr().align_offset(64) + offset;
        let (before, rest) = self.0[start..].split_at_mut(GUARD);
        let (workspace, after) = rest[..bytes + GUARD].split_at_mut(bytes);
        before.fill(GUARD_BYTE);
        after.fill(GUARD_BYTE);
        let poison = [0x7B, 0xFF, 0x3D][offset % 3];
        workspace[..bytes.min(POISONED)].fill(poison);
        workspace[bytes.saturating_sub(POISONED)..].fill(poison);
        let result = work(workspace);
        let intact = *before == [GUARD_BYTE; GUARD] && *after == [GUARD_BYTE; GUARD];
        assert!(intact, "a write left the workspace");
        result
    }
}
