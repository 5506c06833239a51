-- For MAME: once board.asm has finished, saves the Notepad's screen and RAM, and quits.
local FINISHED, MMU1, WINDOW, RAM = 0x8151, 0x11, 0x4000, 0x40
local cpu = manager.machine.devices[":maincpu"]
local memory, ports = cpu.spaces["program"], cpu.spaces["io"]
local frames_since = 0

local function save_ram()
    local file = assert(io.open("mame.ram", "wb"))
    for page = 0, (emu.romname() == "nc200" and 7 or 3) do
        ports:write_u8(MMU1, RAM + page)
        file:write(memory:read_range(WINDOW, 2 * WINDOW - 1, 8))
    end
    file:close()
end

emu.register_frame_done(function()
    if memory:read_u8(FINISHED) ~= 1 then
        return
    end
    frames_since = frames_since + 1
    if frames_since == 3 then
        manager.machine.screens[":screen"]:snapshot("mame.png")
        save_ram()
        manager.machine:exit()
    end
end)
