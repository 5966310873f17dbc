//! Draws one panel of bars for each work.

use super::{Race, rounded};
use crate::contestants::OURS;
use anyhow::{Context, Result};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::path::Path;

const WIDTH: i32 = 720;
const MARGIN: i32 = 16;
const ROW: i32 = 24;
const BARS_LEFT: i32 = 140;
const LONGEST_BAR: f64 = 510.0;
const OURS_COLOR: RGBColor = RGBColor(0x1f, 0x6f, 0xeb);
const PEER_COLOR: RGBColor = RGBColor(0xaf, 0xb8, 0xc1);

pub fn draw(races: &[Race], path: &Path) -> Result<()> {
    let height = races.iter().map(panel_height).sum::<i32>() + MARGIN;
    let canvas = SVGBackend::new(path, (WIDTH as u32, height as u32)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut rest = canvas.clone();
    for race in races {
        let (panel, below) = rest.split_vertically(panel_height(race));
        draw_panel(race, &panel)?;
        rest = below;
    }
    canvas.present().with_context(|| format!("cannot write {}", path.display()))
}

fn panel_height(race: &Race) -> i32 {
    MARGIN + ROW * (race.lanes.len() as i32 + 1)
}

fn draw_panel(race: &Race, panel: &DrawingArea<SVGBackend, Shift>) -> Result<()> {
    let font = |style, side| {
        TextStyle::from(("sans-serif", 17, style).into_font()).pos(Pos::new(side, VPos::Center))
    };
    let middle = |row: i32| MARGIN + ROW * row + ROW / 2;
    let title = format!("{} (MB/s)", race.work.title());
    panel.draw_text(&title, &font(FontStyle::Bold, HPos::Left), (MARGIN, middle(0)))?;

    let mut bars: Vec<_> = race.lanes.iter().map(|lane| (lane.name, lane.mean())).collect();
    bars.sort_by(|(_, left), (_, right)| right.total_cmp(left));
    for (row, &(name, speed)) in (1..).zip(&bars) {
        let y = middle(row);
        let right = BARS_LEFT + (LONGEST_BAR * speed / bars[0].1).ceil() as i32;
        let color = if name == OURS { OURS_COLOR } else { PEER_COLOR };
        panel.draw_text(name, &font(FontStyle::Normal, HPos::Right), (BARS_LEFT - 8, y))?;
        panel.draw(&Rectangle::new([(BARS_LEFT, y - 8), (right, y + 8)], color.filled()))?;
        panel.draw_text(&rounded(speed), &font(FontStyle::Normal, HPos::Left), (right + 6, y))?;
    }
    Ok(())
}
