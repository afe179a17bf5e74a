//! Drawing with no window or display, through EGL.

use anyhow::Result;

use super::Canvas;
use crate::app::picture::Picture;

/// The picture's pixels, top row first.
#[cfg(not(target_os = "macos"))]
pub fn render(picture: &Picture, canvas: Canvas) -> Result<Vec<[u8; 4]>> {
    use anyhow::{Context as _, ensure};

    let gl = egl::Gl::new().context(
        "cannot draw without EGL and an OpenGL 3.3 driver \
         (on Debian or Ubuntu, install libegl1 and libgl1-mesa-dri)",
    )?;
    let limit = gl.longest_side;
    ensure!(
        canvas.width.max(canvas.height) <= limit,
        "the graphics driver draws at most {limit} pixels a side; pass a smaller --size"
    );
    let mut renderer = super::Renderer::new(gl.functions.clone())?;
    let image = renderer.draw(picture, canvas);
    Ok(image.as_color_target(None).read())
}

/// The picture's pixels, top row first.
#[cfg(target_os = "macos")]
pub fn render(_: &Picture, _: Canvas) -> Result<Vec<[u8; 4]>> {
    anyhow::bail!("`render` draws through EGL, which macOS lacks; open the window instead")
}

#[cfg(not(target_os = "macos"))]
#[allow(unsafe_code, reason = "EGL and OpenGL are C interfaces")]
mod egl {
    use std::sync::Arc;

    use anyhow::{Context as _, Result, anyhow};
    use eframe::glow::{self, HasContext as _};
    use glutin::api::egl::{context::PossiblyCurrentContext, device::Device, display::Display};
    use glutin::config::{ConfigSurfaceTypes, ConfigTemplateBuilder};
    use glutin::context::{ContextApi, ContextAttributesBuilder, Version};
    use glutin::display::GlDisplay as _;

    /// An OpenGL context that is current on this thread while the value lives.
    pub struct Gl {
        pub functions: Arc<glow::Context>,
        pub longest_side: u32,
        _context: PossiblyCurrentContext,
    }

    impl Gl {
        /// On the first device that works.
        pub fn new() -> Result<Self> {
            let mut failure = anyhow!("EGL lists no device");
            for device in Device::query_devices()? {
                match Self::on(&device) {
                    Ok(gl) => return Ok(gl),
                    Err(error) => failure = error,
                }
            }
            Err(failure)
        }

        fn on(device: &Device) -> Result<Self> {
            let template =
                ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::empty());
            let api = ContextApi::OpenGl(Some(Version::new(3, 3)));
            let attributes = ContextAttributesBuilder::new().with_context_api(api).build(None);
            // SAFETY: these calls are unsafe for the native handles that they may be given, and
            // they are given none.
            let (display, context) = unsafe {
                let display = Display::with_device(device, None)?;
                let config = display.find_configs(template.build())?.next();
                let context =
                    display.create_context(&config.context("no EGL config")?, &attributes)?;
                (display, context)
            };
            let context = context.make_current_surfaceless()?;
            // SAFETY: the context is current, and the addresses come from its own display.
            let (functions, longest_side) = unsafe {
                let gl =
                    glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name));
                let limits = [glow::MAX_RENDERBUFFER_SIZE, glow::MAX_TEXTURE_SIZE];
                let [buffer, texture] = limits.map(|limit| gl.get_parameter_i32(limit));
                (gl, buffer.min(texture).unsigned_abs())
            };
            Ok(Self { functions: Arc::new(functions), longest_side, _context: context })
        }
    }
}
