//! Dispatch: how the machine goes from one instruction to the next.
//!
//! Each instruction has a handler, a function whose arguments are the machine's registers. With threaded
//! dispatch, a handler ends by calling the next one, and the optimiser makes that call a jump. Without it, a
//! handler returns the next one to a loop. `build.rs` chooses between the two.
//!
//! A call that failed to become a jump would use up Rust's stack until the machine next leaves for Rust code.
//! So each time it leaves, the depth of the stack is checked, and the optimised tests assert
//! [`Engine::has_only_jumped`].

use super::{Cpu, internals};
use crate::machine::Ip;
use crate::machine::instructions::{BACKTRACK, Backtrack, FinishUnifying};
use crate::{Engine, Native};

/// Takes the engine, the heap, the instruction to run, the top of the heap and the end of the current frame.
/// Unlike Rust's own calling convention, C's says which registers they are passed in.
pub type Handler = unsafe extern "C-unwind" fn(*mut Engine, *mut u8, Ip, u64, *mut u64) -> Flow;

/// What a handler returns: where Rust's stack ended when the machine was left.
#[cfg(threaded)]
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Flow(usize);

/// What a handler returns: the next handler, or none when the machine is left for Rust code.
#[cfg(not(threaded))]
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Flow(Option<Handler>);

/// An instruction is its operands, and what it does with them. The `Cpu`'s `ip` is already past it.
pub trait Instruction: Copy + 'static {
    fn run(&self, cpu: &mut Cpu) -> Flow;
}

/// A list of the instructions that often come next, such as `(A, (B, ()))`. A jump through a pointer that has
/// many targets costs about eight cycles, and a test with a direct jump two.
pub trait Expected {
    fn go(cpu: &mut Cpu, next: Handler) -> Flow;
}

impl Expected for () {
    #[inline(always)]
    fn go(cpu: &mut Cpu, next: Handler) -> Flow {
        cpu.go(next)
    }
}

impl<I: Instruction, Others: Expected> Expected for (I, Others) {
    #[inline(always)]
    fn go(cpu: &mut Cpu, next: Handler) -> Flow {
        let is_expected = cfg!(threaded) && std::ptr::fn_addr_eq(next, handler::<I> as Handler);
        if is_expected { cpu.go(handler::<I>) } else { Others::go(cpu, next) }
    }
}

/// In such a list, an instruction that is small enough to be run in the place of the jump.
pub struct InLine<I>(I);

impl<I: Instruction, Others: Expected> Expected for (InLine<I>, Others) {
    #[inline(always)]
    fn go(cpu: &mut Cpu, next: Handler) -> Flow {
        let is_expected = cfg!(threaded) && std::ptr::fn_addr_eq(next, handler::<I> as Handler);
        if is_expected { cpu.run_here::<I>() } else { Others::go(cpu, next) }
    }
}

/// The operands of an instruction lie after its handler's address; `ip` points to that address.
#[inline(never)]
pub unsafe extern "C-unwind" fn handler<I: Instruction>(
    engine: *mut Engine,
    heap: *mut u8,
    ip: Ip,
    h: u64,
    e: *mut u64,
) -> Flow {
    Cpu { ip, engine, heap, h, e, deferred: 0 }.run_here::<I>()
}

/// Runs an instruction without operands on behalf of the one that has just run, and leaves `ip` alone.
#[inline(never)]
unsafe extern "C-unwind" fn sequel<I: Instruction + Default>(
    engine: *mut Engine,
    heap: *mut u8,
    ip: Ip,
    h: u64,
    e: *mut u64,
) -> Flow {
    I::default().run(&mut Cpu { ip, engine, heap, h, e, deferred: 0 })
}

/// Backtracking sets the other registers, so a handler that may fail need not keep them.
#[inline(never)]
unsafe extern "C-unwind" fn backtrack(engine: *mut Engine, heap: *mut u8) -> Flow {
    Backtrack.run(&mut Cpu { ip: BACKTRACK.ip(), engine, heap, h: 0, e: std::ptr::null_mut(), deferred: 0 })
}

#[inline(never)]
unsafe extern "C-unwind" fn leave(engine: *mut Engine, heap: *mut u8, ip: Ip, h: u64, e: *mut u64) -> Flow {
    Cpu { ip, engine, heap, h, e, deferred: 0 }.put_away();
    #[cfg(threaded)]
    return Flow(stack_pointer());
    #[cfg(not(threaded))]
    Flow(None)
}

#[cfg(threaded)]
#[inline(always)]
fn stack_pointer() -> usize {
    let pointer;
    // SAFETY: it only reads a register.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    pointer
}

/// Runs from the machine's `ip` until an instruction leaves for Rust code.
#[inline]
pub fn execute(engine: &mut Engine) {
    let first = engine.machine.ip.read::<Handler>();
    #[cfg(threaded)]
    {
        /// One return address and one frame pointer, which is all that a chain of jumps leaves on the stack.
        const ONE_CALL: usize = 16;
        if enter(engine, first).0 + ONE_CALL < stack_pointer() {
            std::hint::cold_path();
            engine.machine.has_missed_a_jump = true;
        }
    }
    #[cfg(not(threaded))]
    {
        let mut next = Some(first);
        while let Some(handler) = next {
            next = enter(engine, handler).0;
        }
    }
}

/// Calls a handler with the registers that the machine has put away.
#[inline(always)]
fn enter(engine: &mut Engine, handler: Handler) -> Flow {
    let heap = internals(&mut engine.store).heap();
    let (heap, h) = (heap.as_mut_ptr().cast(), 8 * heap.len() as u64);
    let (ip, e) = (engine.machine.ip, engine.machine.stack.as_mut_ptr().wrapping_add(engine.machine.e));
    // SAFETY: these are the registers as they were last put away.
    unsafe { handler(engine, heap, ip, h, e) }
}

impl Engine {
    /// Whether no handler has yet called the next one where it should have jumped to it.
    pub fn has_only_jumped(&self) -> bool {
        !self.machine.has_missed_a_jump
    }
}

impl Cpu {
    #[inline(always)]
    fn go(&mut self, next: Handler) -> Flow {
        #[cfg(threaded)]
        // SAFETY: the registers are passed on as they are.
        return unsafe { next(self.engine, self.heap, self.ip, self.h, self.e) };
        #[cfg(not(threaded))]
        {
            self.put_away();
            Flow(Some(next))
        }
    }

    /// Runs the instruction at `ip`, whose handler is that of an `I`.
    #[inline(always)]
    fn run_here<I: Instruction>(&mut self) -> Flow {
        // SAFETY: the handler was emitted together with an `I`.
        let instruction =
            unsafe { &*std::ptr::with_exposed_provenance::<I>(self.ip.plus(1).address() as usize) };
        self.ip = self.ip.plus(1 + size_of::<I>().div_ceil(8));
        instruction.run(self)
    }

    /// Goes on to the instruction at `ip`.
    #[inline(always)]
    pub fn next(&mut self) -> Flow {
        self.next_of::<()>()
    }

    #[inline(always)]
    pub fn next_of<E: Expected>(&mut self) -> Flow {
        if self.deferred > 0 {
            self.machine().deferred = self.deferred;
            return self.sequel::<FinishUnifying>();
        }
        self.jump_to::<E>(self.ip)
    }

    #[inline(always)]
    pub fn jump(&mut self, target: Ip) -> Flow {
        self.jump_to::<()>(target)
    }

    #[inline(always)]
    pub fn jump_to<E: Expected>(&mut self, target: Ip) -> Flow {
        self.ip = target;
        E::go(self, target.read())
    }

    #[inline(always)]
    pub fn fail(&mut self) -> Flow {
        // SAFETY: the registers are passed on as they are.
        unsafe { backtrack(self.engine, self.heap) }
    }

    /// Goes on with a rare part of this instruction, which has its own handler to keep the common part lean.
    #[inline(always)]
    pub fn sequel<I: Instruction + Default>(&mut self) -> Flow {
        self.go(sequel::<I>)
    }

    /// Leaves the machine for a Rust function. If that succeeds, the machine goes on from `ip`.
    #[inline(always)]
    pub fn outside(&mut self, native: Native) -> Flow {
        self.machine().native = native;
        // SAFETY: the registers are passed on as they are.
        unsafe { leave(self.engine, self.heap, self.ip, self.h, self.e) }
    }
}
