//! Dragging a bar of a chart to another place.

use egui::{Key, Pos2, Response};

/// Where a drag that starts in this frame was pressed. The pointer has left that place by the time it counts as a drag.
pub fn pressed_at(response: &Response) -> Option<Pos2> {
    response.ctx.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started())
}

/// What is `dragged`, and where the pointer has it. Escape gives it up.
pub fn held<T: Copy>(dragged: &mut Option<T>, response: &Response) -> Option<(T, Pos2)> {
    let (is_given_up, pointer) =
        response.ctx.input(|input| (input.key_pressed(Key::Escape), input.pointer.latest_pos()));
    dragged.take_if(|_| is_given_up || !(response.dragged() || response.drag_stopped()));
    dragged.zip(pointer)
}
